#!/usr/bin/env bash
# Runs each fuzz target for some seconds (default 180), or only the targets that are named.
#   tools/fuzz.sh [SECONDS [TARGET...]]
set -euo pipefail
cd "$(dirname "$0")/.."

seconds=${1:-180}
targets=("${@:2}")
command -v cargo-fuzz >/dev/null || cargo install --locked cargo-fuzz
((${#targets[@]})) || mapfile -t targets < <(cargo fuzz list)
for target in "${targets[@]}"; do
  # Our code is safe Rust, so no sanitizer is needed, and with none a stable toolchain will do.
  cargo fuzz run --sanitizer none --codegen-units 16 "$target" -- \
    -max_total_time="$seconds" -timeout=10 -rss_limit_mb=2048
done
