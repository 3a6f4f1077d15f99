#!/usr/bin/env bash
# Tests the NEON back end under qemu-user. It needs qemu-aarch64 and aarch64-linux-gnu-gcc.
set -euo pipefail
cd "$(dirname "$0")/.."

target=aarch64-unknown-linux-gnu
# shellcheck source=scripts/use_targets.sh
source scripts/use_targets.sh
use_targets target/arm-toolchain $target

export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER='qemu-aarch64 -L /usr/aarch64-linux-gnu'
# Emulation is slow, so these are only the tests that go through the back ends.
cargo test --locked --package maxclique --lib --target $target --target-dir target/arm -- \
  bitset:: bound::sieve:: each_technique_holds_at_every_width each_weighted_technique
