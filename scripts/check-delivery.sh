#!/usr/bin/env bash
# Checks what users are given, as far as that needs no container engine, API server or Azure account.
#
#   scripts/check-delivery.sh                  All three parts, side by side.
#   scripts/check-delivery.sh packages         Clones the last commit, and follows docs/install.md and README.md in the clone.
#   scripts/check-delivery.sh pages [PAGE...]  Runs the other pages' commands, and shell completion. Build first.
#   scripts/check-delivery.sh deploy           Validates deploy/ and k8s/, and runs a job with what they start. Needs root.
#
# It needs Linux, the .NET 10 SDK, Node.js 20.11 and kubectl 1.27, or later ones. On Debian it installs the other tools.
set -euo pipefail
cd "$(dirname "$0")/.."
export DOTNET_NOLOGO=1 MSBUILDDISABLENODEREUSE=1 PATH=$PWD/artifacts/bin/GeomFpop.Cli/release:$PATH
unset "${!GEOMFPOP_@}"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Takes COMMAND:PACKAGE pairs.
need() {
  local pair missing=() sudo=
  for pair; do command -v "${pair%:*}" >/dev/null || missing+=("${pair#*:}"); done
  ((${#missing[@]} > 0)) || return 0
  [ "$(id -u)" = 0 ] || sudo=sudo
  # The parts take turns, since apt runs once at a time.
  flock "$work/apt" $sudo apt-get update -qq
  flock "$work/apt" $sudo apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

need_node_packages() {
  cmp -s tests/delivery/package-lock.json tests/delivery/node_modules/installed-lock.json && return
  timeout 5m npm ci --prefix tests/delivery --no-audit --no-fund --ignore-scripts --loglevel=error
  cp tests/delivery/package-lock.json tests/delivery/node_modules/installed-lock.json
}

packages() { node --test --test-reporter=spec tests/delivery/packages.test.mjs; }

pages() {
  local tests=(tests/delivery/pages.test.mjs)
  need zsh:zsh fish:fish jq:jq curl:curl ip:iproute2
  flock "$work/azurite" scripts/install-azurite.sh
  (($# > 0)) || tests+=(tests/delivery/completion.test.mjs)
  PAGES=$* node --test --test-reporter=spec "${tests[@]}"
}

deploy() {
  command -v kubectl >/dev/null || { echo "error: kubectl renders k8s/, and it is not on PATH." >&2 && return 1; }
  flock "$work/azurite" scripts/install-azurite.sh
  need_node_packages
  node tests/delivery/support/image.mjs "$work/image"
  need ip:iproute2 systemd-analyze:systemd
  timeout 5m dotnet restore tests/delivery/bicep/Bicep.proj --verbosity quiet
  # The tests get a network that leads nowhere, and whatever they start ends with them.
  IMAGE=$work/image timeout --signal=KILL 10m unshare --net --mount --pid --fork --kill-child --mount-proc sh -ec '
    mount -t tmpfs tmpfs /run
    ip link set lo up
    cd tests/delivery
    node --test --test-reporter=spec kubernetes.test.mjs deploy.test.mjs running.test.mjs'
}

all() {
  local part failed=0
  local -A started
  for part in packages pages deploy; do
    "$part" >"$work/$part.log" 2>&1 &
    started[$part]=$!
  done
  for part in packages pages deploy; do
    wait "${started[$part]}" || { failed=1 && echo "FAILED: $part" >>"$work/$part.log"; }
    cat "$work/$part.log"
  done
  return $failed
}

case ${1:-all} in
  all | packages | pages | deploy) "${@:-all}" ;;
  *)
    sed -n '2,/^set /s/^# \{0,1\}//p' "scripts/${0##*/}" >&2
    exit 2
    ;;
esac
