#!/usr/bin/env bash
# Lints the workflows, and type-checks the code and its tests for macOS and Windows. It runs nothing there.
set -euo pipefail
cd "$(dirname "$0")/.."

linters=$PWD/target/workflow-linters
if [ ! -x "$linters/bin/actionlint" ]; then
  if hash micromamba 2>/dev/null; then
    micromamba create --quiet --yes --prefix "$linters" --channel conda-forge actionlint
  elif hash go 2>/dev/null; then
    GOBIN=$linters/bin go install github.com/rhysd/actionlint/cmd/actionlint@v1.7.9
  fi
fi
if [ -x "$linters/bin/actionlint" ]; then
  "$linters/bin/actionlint"
else
  echo "actionlint comes from micromamba or Go. Neither is here, so the workflows were not linted." >&2
fi
shellcheck --external-sources .ci/run scripts/*.sh crates/maxclique-c/tests/run.sh

# shellcheck source=scripts/use_targets.sh
source scripts/use_targets.sh
# One of each system and one of each architecture. `--all` takes every target of the release.
targets=(aarch64-apple-darwin x86_64-pc-windows-msvc)
if [ "${1:-}" = --all ]; then
  targets+=(x86_64-apple-darwin aarch64-pc-windows-msvc)
fi
use_targets target/other-toolchain "${targets[@]}"
# Nothing is linked, so the Python module needs no interpreter of that system.
PYO3_NO_PYTHON=1 CARGO_PROFILE_DEV_OPT_LEVEL=0 cargo check --locked --workspace --exclude maxclique-mpi \
  --all-targets --target-dir target/other "${targets[@]/#/--target=}"
