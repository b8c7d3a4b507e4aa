#!/usr/bin/env bash
# The benchmark: prints every table of docs/speed.md, with each peer measured in the same run.
#   RETROPLAY_CORPUS=DIR tools/bench.sh [codecs|commands|growth|player|window|soak]...
# With no part named it runs all but soak, which takes 20 minutes.
set -euo pipefail
RETROPLAY_CORPUS=$(cd "${RETROPLAY_CORPUS:?must name the corpus}" && pwd)
cd "$(dirname "$0")/.."
source tools/packages.sh
need_packages "${BUILD_PACKAGES[@]}" "${TEST_PACKAGES[@]}" mpv libxtst6 time
cargo build --release --locked -p retroplay
export RETROPLAY=${CARGO_TARGET_DIR:-$PWD/target}/release/retroplay
exec python3 tools/bench "$@"
