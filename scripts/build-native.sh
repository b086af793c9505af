#!/usr/bin/env bash
# Builds the native library that the Python and R packages hold, for this machine's system.
#
#   scripts/build-native.sh FOLDER
#
# It needs the .NET 10 SDK and a C compiler. If SYSROOT names the files of an older Linux, the library runs there too.
set -euo pipefail
mkdir -p "${1:?give a folder}"
folder=$(cd "$1" && pwd)
cd "$(dirname "$0")/.."
export DOTNET_NOLOGO=1

fail() {
  echo "error: $1" >&2
  exit 1
}

sdks=$(dotnet --list-sdks 2>/dev/null || true)
grep -q '^10\.' <<<"$sdks" || fail "building geomfpop from source needs the .NET 10 SDK, and 'dotnet --list-sdks' shows none.
Install it, or install a package that scripts/build-packages.sh made on another machine."
command -v cc >/dev/null || fail "building geomfpop from source needs a C compiler, and cc is not on PATH. Install gcc or clang."

# The width of a vector is fixed when compiling, so each processor level gets an engine of its own.
levels=(base)
if [[ $(uname -m) == x86_64 ]]; then levels+=(x86-64-v3 x86-64-v4); fi
for level in "${levels[@]}"; do
  built=$PWD/artifacts/native/$level
  dotnet publish src/GeomFpop.Native --use-current-runtime --verbosity quiet --artifacts-path artifacts/native --output "$built" \
    -p:RunAnalyzers=false -p:CppCompilerAndLinker=cc -p:SysRoot="${SYSROOT:-}" -p:IlcInstructionSet="${level#base}" \
    -p:NativeIntermediateOutputPath="$built/obj/" -p:NativeOutputPath="$built/bin${SYSROOT:+-for-sysroot}/"
  if [[ $(uname) == Darwin ]]; then suffix=dylib; else suffix=so; fi
  cp "$built/GeomFpop.Native.$suffix" "$folder/engine-$level.so"
done

cc ${SYSROOT:+--sysroot="$SYSROOT" -B "$SYSROOT/usr/lib64" -static-libgcc} -std=c11 -O2 -shared -fPIC -pthread \
  src/GeomFpop.Native/c/loader.c -ldl -o "$folder/libgeomfpop.so"
