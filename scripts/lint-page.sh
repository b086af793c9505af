#!/usr/bin/env bash
# Lints and type-checks the report's scripts, and checks that its copy of uPlot is the locked one. Needs Node.js 20.
# With --write, it also formats them.
set -euo pipefail
cd "$(dirname "$0")/../tests/page"
reports=$(cd ../../src/GeomFpop.Reports && pwd)

if ! cmp -s package-lock.json node_modules/installed-lock.json; then
  timeout 10m npm ci --no-audit --no-fund --ignore-scripts --loglevel=error
  cp package-lock.json node_modules/installed-lock.json
fi
timeout 2m node_modules/.bin/biome check --error-on-warnings "$@" "$reports/Web"
timeout 2m node_modules/.bin/tsc --project .

if grep -nE 'innerHTML|outerHTML|insertAdjacentHTML|document\.write' "$reports"/Web/*.js; then
  echo "Names must stay text. Build elements with element() from dom.js." >&2
  exit 1
fi
cmp node_modules/uplot/dist/uPlot.iife.min.js "$reports/ThirdParty/uPlot.iife.min.js"
cmp node_modules/uplot/dist/uPlot.min.css "$reports/ThirdParty/uPlot.min.css"
cmp node_modules/uplot/LICENSE "$reports/ThirdParty/uPlot.LICENSE.txt"
echo "The report's scripts are clean."
