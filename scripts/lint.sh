#!/usr/bin/env bash
# Lints every shell and JavaScript file, type-checks the report's scripts, and checks that its copy of uPlot is the locked one.
# With --write, it also formats the JavaScript. The C# analyzers run in the build.
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/install.sh page shellcheck
git ls-files -z '*.sh' .ci/run | xargs -0 shellcheck

reports=$PWD/src/GeomFpop.Reports
delivery=$PWD/tests/delivery
cd tests/page
timeout 10m node_modules/.bin/biome check --error-on-warnings "$@" "$reports/Web" "$delivery"/*.mjs "$delivery"/support/*.mjs
timeout 10m node_modules/.bin/tsc --project .

if grep -nE 'innerHTML|outerHTML|insertAdjacentHTML|document\.write' "$reports"/Web/*.js; then
  echo "Names must stay text. Build elements with element() from dom.js." >&2
  exit 1
fi
cmp node_modules/uplot/dist/uPlot.iife.min.js "$reports/ThirdParty/uPlot.iife.min.js"
cmp node_modules/uplot/dist/uPlot.min.css "$reports/ThirdParty/uPlot.min.css"
cmp node_modules/uplot/LICENSE "$reports/ThirdParty/uPlot.LICENSE.txt"
echo "The scripts are clean."
