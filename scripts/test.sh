#!/bin/bash
# Installs missing packages, builds, and runs all tests. Arguments go to cmake.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/setup.sh

install_missing "${build_packages[@]}" "${test_packages[@]}"
configure build -DBACKBOOK_TESTS=ON "$@"
build build

status=0
build/tests/backbook_tests --gtest_brief=1 || status=1
# Debian's python3-* packages serve /usr/bin/python3, which a version manager may hide on PATH.
BACKBOOK=$PWD/build/backbook /usr/bin/python3 -m pytest -q -rs -p no:cacheprovider \
  --numprocesses "$(job_count)" --dist loadfile tests/commands || status=1
exit $status
