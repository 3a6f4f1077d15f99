#!/usr/bin/env bash
# Checks that programs written against the last release still work. It needs cargo-semver-checks, and
# the library that crates/maxclique-c/tests/run.sh installs.
set -euo pipefail
cd "$(dirname "$0")/.."

release=bf2a68d
old=$PWD/target/last-release
rm -rf "$old"
mkdir -p "$old"
git archive "$release" | tar -x -C "$old"

# No public Rust item has gone or changed its shape. The `internals` feature is no part of the promise.
cargo semver-checks --baseline-root "$old" --release-type minor --default-features \
  -p maxclique -p maxclique-formats -p maxclique-study

# That tool does not compare types or behaviour, so the release's own tests run on today's library.
mkdir "$old/client"
cat >"$old/client/Cargo.toml" <<EOF
[package]
name = "client"
edition = "2024"

[workspace]

[dependencies]
maxclique = { path = "$PWD/crates/maxclique", features = ["petgraph"] }
maxclique-testkit = { path = "$PWD/crates/maxclique-testkit" }
proptest = { version = "1.6", default-features = false, features = ["std"] }

[[test]]
name = "library"
path = "$old/crates/maxclique/tests/library/main.rs"

[profile.dev]
opt-level = 1
EOF
cp Cargo.lock "$old/client"
cargo test --quiet --manifest-path "$old/client/Cargo.toml" --target-dir target/client

# The release's C header and test program, linked with today's library.
library=$PWD/target/c/prefix/lib
cc -std=c11 -Wall -Werror -fsanitize=address,undefined -fno-sanitize-recover=all \
  -I "$old/crates/maxclique-c/include" "$old/crates/maxclique-c/tests/api.c" \
  -L "$library" -lmaxclique -pthread "-Wl,-rpath,$library" -o "$old/api"
"$old/api"
