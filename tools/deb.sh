#!/usr/bin/env bash
# Builds a Debian package in target/debian and prints its path.
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/packages.sh
need_packages "${BUILD_PACKAGES[@]}" dpkg-dev
cargo build --release --locked -p retroplay

target=$(cd "${CARGO_TARGET_DIR:-target}" && pwd)
program=$target/release/retroplay
version=$("$program" --version | cut -d' ' -f2)
architecture=$(dpkg --print-architecture)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
umask 022
root=$work/root
share=$root/usr/share

install -Ds "$program" "$root/usr/bin/retroplay"
mkdir -p "$root/DEBIAN" "$share"/{man/man1,retroplay,doc/retroplay}
"$program" man "$share/man/man1"
gzip -9n "$share"/man/man1/*
for script in bash:bash-completion/completions/retroplay zsh:zsh/vendor-completions/_retroplay \
  fish:fish/vendor_completions.d/retroplay.fish; do
  "$program" completions "${script%%:*}" | install -Dm644 /dev/stdin "$share/${script#*:}"
done
cp -r configs "$share/retroplay/"
cp -r README.md docs "$share/doc/retroplay/"
install -m644 LICENSE "$share/doc/retroplay/copyright"
install -Dm644 -t "$share/applications" tools/packaging/retroplay.desktop
install -Dm644 -t "$share/mime/packages" tools/packaging/retroplay.xml
install -Dm644 -t "$share/icons/hicolor/scalable/apps" tools/packaging/retroplay.svg

# dpkg-shlibdeps wants to be in a source package.
install -Dm644 /dev/null "$work/debian/control"
depends=$(cd "$work" && dpkg-shlibdeps -O root/usr/bin/retroplay 2>/dev/null)
cat >"$root/DEBIAN/control" <<EOF
Package: retroplay
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-The retroplay authors} <${DEBEMAIL:-root@localhost}>
Installed-Size: $(du -sk "$root" | cut -f1)
Depends: ${depends#shlibs:Depends=}
Recommends: libasound2-plugins
Suggests: ffmpeg
Section: video
Priority: optional
Description: player and debugger for the media of DOS-era games
 It plays, steps through and exports the cutscenes, pictures and sounds of
 Interplay C93, Sierra Robot and SCI, Delphine Cine and MegaTech VOL files,
 straight from folders, zips and disc images.
EOF

package=$target/debian/retroplay_${version}_$architecture.deb
mkdir -p "$target/debian"
dpkg-deb --root-owner-group --build "$root" "$work/package.deb" >/dev/null
mv "$work/package.deb" "$package"
echo "$package"
