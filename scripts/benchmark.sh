#!/bin/bash
# Installs missing packages, builds, and measures speed and memory. Arguments go to scripts/benchmark/run.py.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/setup.sh

{
  install_missing "${build_packages[@]}" python3-numpy python3-scipy python3-yaml time
  configure build -DBACKBOOK_TESTS=OFF
  build build --target backbook
} >&2
exec scripts/benchmark/run.py "$@"
