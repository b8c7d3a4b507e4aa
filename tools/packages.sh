# shellcheck shell=bash
# Sourced by the other scripts: installs what they need and the machine lacks.

# What building and playing need. The last lets ALSA reach a PulseAudio or PipeWire server.
# shellcheck disable=SC2034
BUILD_PACKAGES=(build-essential pkg-config libsdl2-dev libasound2-dev libasound2-plugins)
# The oracles, a desktop for the window tests, and the linter for these scripts.
# shellcheck disable=SC2034
TEST_PACKAGES=(ffmpeg python3 python3-xlib zip genisoimage xvfb openbox pulseaudio pulseaudio-utils xdotool
  x11-apps x11-xkb-utils shellcheck)

# On anything but Debian and its kin it does nothing; the README names the packages for those.
need_packages() {
  command -v cargo >/dev/null || { echo "Rust is missing; get it from https://rustup.rs" >&2; exit 1; }
  command -v apt-get >/dev/null || return 0
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing these system packages with ${as_root[*]:+sudo }apt-get: ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}
