//! The types of resource, with their numbers and names.

use retroplay_engine::Format;

/// A type of resource.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Kind {
    View,
    Pic,
    Script,
    Text,
    Sound,
    Memory,
    Vocab,
    Font,
    Cursor,
    /// A synthesiser's instruments, which has nothing to do with patch files.
    Patch,
    Bitmap,
    Palette,
    CdAudio,
    Audio,
    Sync,
    Message,
    /// An index of an audio volume.
    Map,
    Heap,
    Audio36,
    Sync36,
    Xlate,
    Rave,
    Animation,
    Etc,
    Chunk,
    Robot,
    Vmd,
    Duck,
    Clut,
    Tga,
    Zzz,
}

/// Which numbers a game gives to the types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KindSet {
    /// SCI0 to SCI2.
    Early,
    /// SCI2.1 and SCI3.
    Late,
}

/// Set in a type byte until SCI2.1.
pub(crate) const TYPE_MARK: u8 = 0x80;

struct Row {
    kind: Kind,
    name: &'static str,
    /// What patch files end in, the usual one first.
    suffixes: &'static [&'static str],
    early: &'static [u8],
    late: &'static [u8],
}

const fn row(
    kind: Kind,
    name: &'static str,
    suffixes: &'static [&'static str],
    early: &'static [u8],
    late: &'static [u8],
) -> Row {
    Row { kind, name, suffixes, early, late }
}

/// In the order of [`Kind`].
const ROWS: [Row; 31] = [
    row(Kind::View, "view", &["v56", "v16", "v32", "v64"], &[0], &[0]),
    row(Kind::Pic, "pic", &["p56", "p16", "p32", "p64"], &[1], &[1]),
    row(Kind::Script, "script", &["scr", "csc"], &[2], &[2]),
    row(Kind::Text, "text", &["tex"], &[3], &[]),
    row(Kind::Sound, "sound", &["snd"], &[4], &[4]),
    row(Kind::Memory, "memory", &[], &[5], &[]),
    row(Kind::Vocab, "vocab", &["voc"], &[6], &[6]),
    row(Kind::Font, "font", &["fon"], &[7], &[7]),
    row(Kind::Cursor, "cursor", &["cur"], &[8], &[8]),
    row(Kind::Patch, "patch", &["pat"], &[9], &[9]),
    row(Kind::Bitmap, "bitmap", &["bit"], &[10], &[10]),
    row(Kind::Palette, "palette", &["pal"], &[11], &[11]),
    row(Kind::CdAudio, "cdaudio", &["cda"], &[12], &[]),
    row(Kind::Audio, "audio", &["aud", "wav", "sfx"], &[13], &[13, 12]),
    row(Kind::Sync, "sync", &["syn"], &[14], &[14]),
    row(Kind::Message, "message", &["msg"], &[15], &[15]),
    row(Kind::Map, "map", &["map"], &[16], &[16]),
    row(Kind::Heap, "heap", &["hep"], &[17], &[17]),
    row(Kind::Audio36, "audio36", &[], &[18], &[19]),
    row(Kind::Sync36, "sync36", &[], &[19], &[20]),
    row(Kind::Xlate, "xlate", &["trn"], &[20], &[21]),
    row(Kind::Rave, "rave", &[], &[21], &[]),
    row(Kind::Animation, "animation", &[], &[], &[3]),
    row(Kind::Etc, "etc", &["etc"], &[], &[5]),
    row(Kind::Chunk, "chunk", &["chk"], &[], &[18]),
    row(Kind::Robot, "robot", &["rbt"], &[], &[22]),
    row(Kind::Vmd, "vmd", &["vmd"], &[], &[23]),
    row(Kind::Duck, "duck", &["duk"], &[], &[24]),
    row(Kind::Clut, "clut", &["clu"], &[], &[25]),
    row(Kind::Tga, "tga", &["tga"], &[], &[26]),
    row(Kind::Zzz, "zzz", &["zzz"], &[], &[27]),
];

impl Row {
    /// Its numbers in `set`, and then in the other set.
    fn numbers(&self, set: KindSet) -> [&'static [u8]; 2] {
        match set {
            KindSet::Early => [self.early, self.late],
            KindSet::Late => [self.late, self.early],
        }
    }
}

impl Kind {
    /// The type of that number. One that `set` lacks is looked for in the other set.
    pub(crate) fn numbered(number: u8, set: KindSet) -> Option<Self> {
        let find =
            |choice: usize| ROWS.iter().find(|row| row.numbers(set)[choice].contains(&number));
        find(0).or_else(|| find(1)).map(|row| row.kind)
    }

    /// The type of that name, in any letter case.
    pub(crate) fn named(name: &str) -> Option<Self> {
        ROWS.iter().find(|row| row.name.eq_ignore_ascii_case(name)).map(|row| row.kind)
    }

    /// The type whose patch files end in `suffix`, in any letter case.
    pub(crate) fn with_suffix(suffix: &str) -> Option<Self> {
        let ends = |row: &&Row| row.suffixes.iter().any(|known| known.eq_ignore_ascii_case(suffix));
        ROWS.iter().find(ends).map(|row| row.kind)
    }

    pub(crate) fn name(self) -> &'static str {
        ROWS[self as usize].name
    }

    pub(crate) fn suffixes(self) -> &'static [&'static str] {
        ROWS[self as usize].suffixes
    }

    /// Its number in `set`, or in the other set if it has none there.
    pub(crate) fn number(self, set: KindSet) -> u8 {
        let [own, other] = ROWS[self as usize].numbers(set);
        own.first().map_or_else(|| other[0], |number| *number)
    }

    /// Whether a type byte names it in either set.
    pub(crate) fn has_type_byte(self, byte: u8) -> bool {
        let numbers = ROWS[self as usize].numbers(KindSet::Early);
        numbers.iter().any(|numbers| numbers.contains(&(byte & !TYPE_MARK)))
    }

    /// The format that opens it, or none if it must be probed.
    pub(crate) fn format(self) -> Option<&'static str> {
        Some(match self {
            Self::View => "sci-view",
            Self::Pic => "sci-pic",
            Self::Palette => "sci-palette",
            Self::Font => "sci-font",
            Self::Cursor => "sci-cursor",
            Self::Text => "sci-text",
            Self::Message => "sci-message",
            Self::Sound => "sci-sound",
            Self::Robot => "robot",
            Self::Chunk => "sci-chunk",
            Self::Audio | Self::Audio36 => return None,
            _ => Format::DATA.id,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_finds_its_own_row() {
        for (index, row) in ROWS.iter().enumerate() {
            assert_eq!(row.kind as usize, index);
        }
    }
}
