#!/usr/bin/env bash
# Installs missing system packages, then runs every lint and test.
# The corpus tests run when RETROPLAY_CORPUS names the corpus, and show as ignored otherwise.
set -euo pipefail
corpus=()
if [[ -n ${RETROPLAY_CORPUS:-} ]]; then
  RETROPLAY_CORPUS=$(cd "$RETROPLAY_CORPUS" && pwd)
  corpus=(--include-ignored)
fi
cd "$(dirname "$0")/.."
source tools/packages.sh
need_packages "${BUILD_PACKAGES[@]}" "${TEST_PACKAGES[@]}"
for component in rustfmt clippy; do
  cargo "${component#rust}" --version >/dev/null 2>&1 || rustup component add "$component"
done

shellcheck -x .ci/run tools/*.sh tools/with-desktop
cargo fmt --all --check
cargo fmt --manifest-path fuzz/Cargo.toml --check
python3 tools/licences.py
cargo check --workspace --locked
cargo clippy --workspace --all-targets --locked -- -D warnings
# The fuzz targets are a workspace of their own. They start from the same versions of everything.
cp Cargo.lock fuzz/Cargo.lock
cargo clippy --manifest-path fuzz/Cargo.toml --target-dir "${CARGO_TARGET_DIR:-target}" -- -D warnings
cargo test --workspace --locked --no-fail-fast -- --skip desktop:: ${corpus[@]+"${corpus[@]}"}
# These play in real time, so they get the machine to themselves, and a second try if it stalled.
window_tests() { cargo test --workspace --locked --tests -- --test-threads 1 desktop::; }
window_tests || { echo "A window test failed; trying them once more." >&2; window_tests; }
echo "Once more on the plain path, where there is a vector one:"
RETROPLAY_NO_SIMD=1 cargo test --workspace --locked --test c93 -- --skip encoder ${corpus[@]+"${corpus[@]}"}
