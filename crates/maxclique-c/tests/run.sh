#!/usr/bin/env bash
# Installs the library into the build folder, and uses it from C and C++ under a leak checker.
# It needs cmake, pkg-config and both compilers.
set -euo pipefail
crate=$(cd "$(dirname "$0")/.." && pwd)
build=$crate/../../target/c
flags=(-Wall -Wextra -Wpedantic -Werror -g)
checked=('-fsanitize=address,undefined' -fno-sanitize-recover=all)

cmake -S "$crate" -B "$build/library" -DCMAKE_INSTALL_PREFIX="$build/prefix" -DCMAKE_INSTALL_LIBDIR=lib
cmake --build "$build/library" --target install

read -ra linking < <(PKG_CONFIG_PATH=$build/prefix/lib/pkgconfig pkg-config --cflags --libs maxclique)
linking+=(-pthread "-Wl,-rpath,$build/prefix/lib")
cc -std=c11 "${flags[@]}" "${checked[@]}" "$crate/tests/api.c" "${linking[@]}" -o "$build/api"
cc -std=c11 "${flags[@]}" -O2 "$crate/tests/small_graphs_benchmark.c" "${linking[@]}" -o "$build/small_graphs_benchmark"
"$build/api"

cmake -S "$crate/examples" -B "$build/examples" -DCMAKE_PREFIX_PATH="$build/prefix" -DCMAKE_CXX_FLAGS="${flags[*]} ${checked[*]}"
cmake --build "$build/examples"
"$build/examples/point_matches"
