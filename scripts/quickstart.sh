#!/bin/bash
# Installs missing packages, builds build/backbook and runs sharp-rise. Arguments go to cmake.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/setup.sh

install_missing "${build_packages[@]}"
configure build -DBACKBOOK_TESTS=OFF "$@"
build build
build/backbook run sharp-rise
