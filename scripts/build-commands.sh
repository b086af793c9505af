#!/usr/bin/env bash
# Builds the geomfpop command as one file that needs no .NET. It leaves an archive for each platform, and their checksums, in
# artifacts/commands.
#
#   scripts/build-commands.sh [PLATFORM...]    By default: linux-x64 linux-arm64 osx-arm64 win-x64
#
# PRECOMPILE=false builds in seconds, but the command then starts more slowly.
set -euo pipefail
cd "$(dirname "$0")/.."
export DOTNET_NOLOGO=1
(($# > 0)) || set -- linux-x64 linux-arm64 osx-arm64 win-x64
version=$(sed -n 's:.*<Version>\(.*\)</Version>.*:\1:p' Directory.Build.props)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p artifacts/commands

for platform; do
  name=geomfpop-$version-$platform
  dotnet publish src/GeomFpop.Cli --runtime "$platform" --self-contained --verbosity quiet --output "$work/$name" \
    --artifacts-path artifacts/self-contained -p:PublishSingleFile=true -p:PublishReadyToRun="${PRECOMPILE:-true}" \
    -p:RunAnalyzers=false -p:DebugType=embedded
  tar -czf "artifacts/commands/$name.tar.gz" -C "$work" "$name"
done

cd artifacts/commands
if command -v sha256sum >/dev/null; then sum=(sha256sum); else sum=(shasum -a 256); fi
"${sum[@]}" geomfpop-*.tar.gz | tee SHA256SUMS
