# shellcheck shell=bash disable=SC2034
# What quickstart.sh, test.sh and .ci/run share. They source this file from the root of the checkout.

build_packages=(
  g++ cmake ninja-build pkg-config libboost-dev libcli11-dev libeigen3-dev libexpat1-dev libfmt-dev
  libhowardhinnant-date-dev libhwy-dev libicu-dev libpugixml-dev libssl-dev libxlsxwriter-dev libxsimd-dev
  libyaml-cpp-dev libzip-dev nlohmann-json3-dev
  libopenmpi-dev openmpi-bin
)
test_packages=(
  libgtest-dev libgmock-dev python3-jsonschema python3-numpy python3-openpyxl python3-pytest python3-pytest-xdist
  python3-scipy python3-yaml dpkg-dev file groff-base qemu-user strace zsh
)

# Installs those of the named Debian packages that are missing.
install_missing() {
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian or Ubuntu, so the counterparts of these must be installed already: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}"
  if ((EUID != 0)); then
    command -v sudo >/dev/null || { echo "Run this as root, or install those packages first." >&2; return 1; }
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# One job a core, as far as there are 1.5 GB of memory for each.
job_count() {
  awk -v cores="$(nproc)" '/^MemTotal:/ { n = int($2 / 1500000); print n < 1 ? 1 : n < cores ? n : cores }' /proc/meminfo
}

# Usage: configure FOLDER [CMAKE OPTIONS...]
configure() { CMAKE_GENERATOR=Ninja cmake -S . --log-level=WARNING -B "$@"; }

# Usage: build FOLDER [--target TARGET]
build() { cmake --build "$@" --parallel "$(job_count)"; }
