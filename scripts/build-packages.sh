#!/usr/bin/env bash
# Builds the Python wheel and the R package, in artifacts/packages. Both hold the engine, and install without .NET.
#
#   scripts/build-packages.sh [python] [r]
#
# It needs the .NET 10 SDK and a C compiler, and then pip or R. On Linux x64 with micromamba, the engine is linked against
# glibc 2.17, so that it runs on old compute clusters too.
set -euo pipefail
cd "$(dirname "$0")/.."
packages=$PWD/artifacts/packages
export GEOMFPOP_NATIVE=$PWD/artifacts/native/library
(($# > 0)) || set -- python r

build_python() {
  # pip fetches the build backend, hatchling, only if that is not installed and micromamba cannot install it.
  local python=python3 offline=(--no-build-isolation --no-index)
  if ! python3 -c 'import hatchling' 2>/dev/null; then
    if command -v micromamba >/dev/null; then
      scripts/install.sh hatchling
      python=artifacts/tools/hatchling/bin/python3
    else
      offline=()
    fi
  fi
  rm -f "$packages"/geomfpop-*.whl
  "$python" -m pip wheel --quiet --no-deps "${offline[@]}" --wheel-dir "$packages" ./python
  ls "$packages"/geomfpop-*.whl
}

build_r() (
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  cp -R r "$work/geomfpop"
  cp src/GeomFpop.Native/c/geomfpop.h "$work/geomfpop/src"
  mkdir -p "$work/geomfpop/inst"
  cp -R "$GEOMFPOP_NATIVE" "$work/geomfpop/inst/engine"
  (cd "$work/geomfpop" && ls inst/engine/*.so >BinaryFiles)
  rm -f "$packages"/geomfpop_*.tar.gz
  cd "$packages"
  R CMD build "$work/geomfpop" >/dev/null
  ls "$packages"/geomfpop_*.tar.gz
)

for package; do
  case $package in
    python) program=python3 ;;
    r) program=R ;;
    *) echo "error: there is no package '$package'. Give python, r or neither." >&2 && exit 2 ;;
  esac
  command -v "$program" >/dev/null || { echo "error: the $package package needs $program, which is not on PATH." >&2 && exit 1; }
done

if [[ $(uname -sm) == 'Linux x86_64' ]] && { [[ -d artifacts/tools/sysroot ]] || command -v micromamba >/dev/null; }; then
  scripts/install.sh sysroot
  export SYSROOT=$PWD/artifacts/tools/sysroot/x86_64-conda-linux-gnu/sysroot GEOMFPOP_PLATFORM=manylinux2014_x86_64
elif [[ $(uname) == Linux ]]; then
  echo "note: the packages may need this machine's glibc. On x64, with micromamba on PATH, they are built for glibc 2.17." >&2
fi
scripts/build-native.sh "$GEOMFPOP_NATIVE"
mkdir -p "$packages"
for package; do "build_$package"; done
