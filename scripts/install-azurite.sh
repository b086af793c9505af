#!/usr/bin/env bash
# Installs Azurite, the Azure Storage emulator, under tests/azurite, unless the locked version is there already.
set -euo pipefail
cd "$(dirname "$0")/../tests/azurite"

if cmp -s package-lock.json node_modules/installed-lock.json; then
  exit 0
fi
if ! command -v npm >/dev/null; then
  echo "Azurite comes from npm, which is not on PATH. Install Node.js 20 or later." >&2
  exit 1
fi
timeout 10m npm ci --no-audit --no-fund --ignore-scripts --loglevel=error
cp package-lock.json node_modules/installed-lock.json
