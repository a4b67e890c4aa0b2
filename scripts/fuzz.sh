#!/usr/bin/env bash
# Builds the libFuzzer targets of tests/fuzz with clang++, under the address and undefined-behaviour sanitizers,
# and runs them one after another. Needs the packages clang and libclang-rt-dev.
#
# Usage: scripts/fuzz.sh [SECONDS [TARGET...]]     default: 150 seconds each for number, yaml, table, workbook
#
# The corpus grows in build/fuzz. An input that fails is saved there too; pass it to build/fuzz/TARGET to see why.
set -euo pipefail
cd "$(dirname "$0")/.."

seconds=${1:-150}
targets=("${@:2}")
[ ${#targets[@]} -gt 0 ] || targets=(number yaml table workbook)
out=build/fuzz
flags=(-std=c++20 -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -Isrc -Itests/unit -I.
  "-fsanitize=fuzzer,address,undefined" -fno-sanitize-recover=all)
read -ra libraries <<<"$(pkg-config --libs fmt libcrypto libzip pugixml yaml-cpp)"

mkdir -p "$out"
printf '#include "%s"\n' src/input/{errors,node,number,sha256,text_file,yaml_reader,yaml_writer}.cpp \
  src/input/table/*.cpp >"$out/readers.cpp"
clang++ "${flags[@]}" -c "$out/readers.cpp" -o "$out/readers.o"

for target in "${targets[@]}"; do
  clang++ "${flags[@]}" "tests/fuzz/$target.cpp" "$out/readers.o" "${libraries[@]}" -o "$out/$target"
  mkdir -p "$out/corpus/$target"
  echo "Fuzzing $target for $seconds seconds"
  "$out/$target" "$out/corpus/$target" "tests/fuzz/seeds/$target" -artifact_prefix="$out/$target-" \
    -max_total_time="$seconds" -timeout=10 -rss_limit_mb=1500 -verbosity=0 -print_funcs=0 -print_final_stats=1
done
