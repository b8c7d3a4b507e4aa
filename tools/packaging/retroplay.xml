<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="video/x-interplay-c93">
    <comment>Interplay C93 movie</comment>
    <glob pattern="*.c93"/>
  </mime-type>
  <mime-type type="video/x-sierra-robot">
    <comment>Sierra Robot animation</comment>
    <glob pattern="*.rbt"/>
    <magic><match type="string" offset="0" value="\x16\x00SOL\x00"/></magic>
  </mime-type>
  <mime-type type="audio/x-sierra-sol">
    <comment>Sierra SOL sound</comment>
    <glob pattern="*.sol" weight="40"/>
    <magic priority="40"><match type="string" offset="2" value="SOL\x00"/></magic>
  </mime-type>
  <mime-type type="audio/x-voc">
    <comment>Creative Voice sound</comment>
    <glob pattern="*.voc"/>
    <magic><match type="string" offset="0" value="Creative Voice File"/></magic>
  </mime-type>
  <mime-type type="image/x-sierra-sci">
    <comment>Sierra SCI view or picture</comment>
    <glob pattern="*.v56"/>
    <glob pattern="*.p56"/>
  </mime-type>
</mime-info>
