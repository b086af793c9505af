#!/usr/bin/env bash
# Installs tools that the tests and checks need, unless they are there already.
#
#   scripts/install.sh TOOL...
#
# A TOOL is a folder under tests/ with locked npm packages (azurite, delivery or page), packages of conda-forge (seaweedfs,
# kubernetes, python, hatchling, r or sysroot), or a command. As root on Debian a missing command is installed. Elsewhere the
# script fails, and says what to install.
set -euo pipefail
cd "$(dirname "$0")/.."

fail() {
  echo "error: $1" >&2
  exit 1
}

has() { command -v "$1" >/dev/null; }

# Several checks may want the same tool at once. The lock is on a file that is there anyway, and ends with the subshell.
take_turn() {
  exec 9<"$1"
  if has flock; then flock 9; fi
}

install_npm_packages() (
  cd "tests/$1"
  take_turn package-lock.json
  if cmp -s package-lock.json node_modules/installed-lock.json; then return; fi
  has npm || fail "the packages of tests/$1 come from npm, which is not on PATH. Install Node.js 20 or later."
  timeout 10m npm ci --no-audit --no-fund --ignore-scripts --loglevel=error
  cp package-lock.json node_modules/installed-lock.json
)

# Installs packages of conda-forge in artifacts/tools/NAME.
install_conda_packages() (
  folder=$PWD/artifacts/tools/$1
  shift
  take_turn global.json
  if [[ -f $folder/installed ]]; then return; fi
  has micromamba || fail "$* come from conda-forge, and micromamba is not on PATH."
  timeout 10m micromamba create --yes --quiet --prefix "$folder" --override-channels --channel conda-forge "$@" >/dev/null
  touch "$folder/installed"
)

# Prints the Debian packages of a command that is missing.
packages_for() {
  case $1 in
    chromium)
      has "${GEOMFPOP_TEST_BROWSER:-chromium}" || has chromium-browser || has google-chrome || echo chromium fonts-liberation
      ;;
    slurm) has slurmctld || echo slurmctld slurmd slurm-client munge ;;
    ip) has ip || echo iproute2 ;;
    systemd-analyze) has systemd-analyze || echo systemd ;;
    *) has "$1" || echo "$1" ;;
  esac
}

install_commands() (
  take_turn scripts/install.sh
  read -ra missing <<<"$(for name; do packages_for "$name"; done | xargs)"
  if ((${#missing[@]} == 0)); then return; fi
  if [[ $(id -u) != 0 ]] || ! has apt-get; then
    fail "some tools are missing, and only root on Debian gets them installed. There: sudo apt-get install ${missing[*]}"
  fi
  timeout 5m apt-get update -qq
  DEBIAN_FRONTEND=noninteractive timeout 10m apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
)

commands=()
for tool; do
  case $tool in
    azurite | delivery | page) install_npm_packages "$tool" ;;
    seaweedfs) install_conda_packages seaweedfs seaweedfs ;;
    kubernetes) install_conda_packages kubernetes kubernetes-server etcd ;;
    sysroot) install_conda_packages sysroot sysroot_linux-64=2.17 ;;
    hatchling) install_conda_packages hatchling python=3.12 pip hatchling ;;
    r) install_conda_packages r r-base=4.4 r-testthat r-lintr r-jsonlite r-bit64 r-nanoparquet ;;
    python)
      install_conda_packages python python=3.12 pip hatchling numpy pandas pandas-stubs polars pyarrow matplotlib-base \
        pytest pytest-timeout ruff mypy
      ;;
    *) commands+=("$tool") ;;
  esac
done
if ((${#commands[@]} > 0)); then install_commands "${commands[@]}"; fi
