#!/usr/bin/env bash
# Installs missing system packages, builds, and runs `retroplay --config cyberia.ron`.
# Options are passed on: tools/run.sh --data ~/Games/Cyberia
# A path, a command or a --config of your own takes the place of cyberia.ron.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=tools/packages.sh
source "$root/tools/packages.sh"
need_packages "${BUILD_PACKAGES[@]}"

show=(--config cyberia.ron)
previous=
for argument in "$@"; do
  case $previous in
    --data | --start | --speed | --volume | --aspect | --filter | --renderer | --stats | \
      --device-rate | --palette | --fps | --sample-rate | --tempo) ;;
    *) [[ $argument == -* && $argument != --config* ]] || show=() ;;
  esac
  previous=$argument
done
exec cargo run --release --locked --manifest-path "$root/Cargo.toml" -p retroplay -- ${show[@]+"${show[@]}"} "$@"
