#!/usr/bin/env bash
# Checks that programs written against the last release still work. It needs cargo-public-api, and
# the library that crates/maxclique-c/tests/run.sh installs.
set -euo pipefail
cd "$(dirname "$0")/.."

release=5d2d75c
old=$PWD/target/last-release
rm -rf "$old"
mkdir -p "$old"
git archive "$release" | tar -x -C "$old"

# Lists the public items of a crate, with their signatures. The `internals` feature is no part of the promise.
# Rustdoc writes the JSON that this needs only if it is allowed unstable options. The name of a lifetime
# is no part of a signature, and a type that gains an auto trait breaks nothing.
public_items() {
  RUSTC_BOOTSTRAP=1 cargo rustdoc --quiet --manifest-path "$1/Cargo.toml" --package "$2" --lib \
    --target-dir target/api -- -Z unstable-options --output-format json
  cargo public-api --omit blanket-impls --rustdoc-json "target/api/doc/${2//-/_}.json" |
    sed -E -e "s/'[a-z]\b/'_/g" -e '/^impl(<[^>]*>)? !/d' | sort -u
}
for crate in maxclique maxclique-formats maxclique-proof maxclique-study; do
  public_items "$old" $crate >"$old/items.before"
  public_items . $crate >"$old/items.now"
  [ -s "$old/items.before" ]
  if comm -23 "$old/items.before" "$old/items.now" | grep .; then
    echo "These items of $crate have gone or changed." >&2
    exit 1
  fi
done

# The release's own tests run on today's library.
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
