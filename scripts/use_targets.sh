# shellcheck shell=bash

# Gives cargo a compiler for the targets after the first argument. Rust's library for a target has to match the
# compiler, so without rustup both come from conda-forge, and go in the folder that the first argument names.
use_targets() {
  local version=1.94.0 toolchain=$PWD/$1 target
  shift
  if timeout 120 rustup target add "$@" 2>/dev/null; then
    return
  fi
  if ! hash micromamba 2>/dev/null; then
    echo "rustup could not add $*, and there is no micromamba to fetch them with." >&2
    return 1
  fi
  for target in "$@"; do
    if [ ! -d "$toolchain/lib/rustlib/$target" ]; then
      local libraries=("${@/#/rust-std-}")
      rm -rf "$toolchain"
      micromamba create --quiet --yes --prefix "$toolchain" --channel conda-forge \
        "rust=$version" "${libraries[@]/%/=$version}"
    fi
  done
  export RUSTC=$toolchain/bin/rustc
}
