#!/usr/bin/env bash
# Builds the libFuzzer targets of tests/fuzz with clang++, under the address and undefined-behaviour sanitizers,
# and runs one on each core. Needs the packages clang and libclang-rt-dev.
#
# Usage: scripts/fuzz.sh [SECONDS [TARGET...]]     default: 150 seconds for each folder of tests/fuzz/seeds
#
# The corpus grows in build/fuzz. An input that fails is saved there too; put it among the seeds to see it fail again.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/setup.sh

seconds=${1:-150}
targets=("${@:2}")
[ ${#targets[@]} -gt 0 ] || mapfile -t targets < <(ls tests/fuzz/seeds)
out=build/fuzz
flags="-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all"

CXX=clang++ configure $out -DCMAKE_BUILD_TYPE=Fuzz -DCMAKE_CXX_FLAGS_FUZZ="$flags" -DBACKBOOK_ISAS=baseline \
  -DBACKBOOK_TESTS=OFF -DBACKBOOK_MPI=OFF -DBACKBOOK_FUZZ=ON
build $out --target fuzzers

fuzz() {
  export FUZZED_TABLE=$1
  local program=$out/fuzz_$1
  [ -e "$program" ] || program=$out/fuzz_scenario_table
  mkdir -p "$out/corpus/$1"
  if {
    FUZZ_STRICTLY=1 "$program" "tests/fuzz/seeds/$1"/* &&
      "$program" "$out/corpus/$1" "tests/fuzz/seeds/$1" -artifact_prefix="$out/$1-" \
        -max_total_time="$seconds" -timeout=30 -rss_limit_mb=2000 -verbosity=0 -print_funcs=0 -print_final_stats=1
  } >"$out/$1.log" 2>&1; then
    echo "$1: no fault in $(awk '/number_of_executed_units/ { print $2 }' "$out/$1.log") inputs"
  else
    echo "$1: FAILED; see $out/$1.log"
    return 1
  fi
}

export -f fuzz
export out seconds
# shellcheck disable=SC2016  # The inner shell expands it.
printf '%s\n' "${targets[@]}" | xargs -n 1 -P "$(job_count)" bash -c 'fuzz "$0"'
