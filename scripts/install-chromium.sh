#!/usr/bin/env bash
# Makes sure of the browser in which the tests open reports. As root on Debian it installs one; elsewhere it says what to do.
set -euo pipefail

for browser in "${GEOMFPOP_TEST_BROWSER:-chromium}" chromium-browser google-chrome; do
  if command -v "$browser" >/dev/null; then
    exit 0
  fi
done
if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
  echo "The reports' tests need Chromium, which is not on PATH. On Debian: sudo apt-get install chromium" >&2
  echo "Or set GEOMFPOP_TEST_BROWSER to the path of a Chrome or Chromium program." >&2
  exit 1
fi
export DEBIAN_FRONTEND=noninteractive
timeout 5m apt-get update -qq
timeout 15m apt-get install -y -qq --no-install-recommends chromium fonts-liberation >/dev/null
