#!/usr/bin/env bash
# Checks what users are given, as far as that needs no container engine or cloud account.
#
#   scripts/check-delivery.sh                  packages, pages and deploy.
#   scripts/check-delivery.sh packages         Clones the last commit, and follows docs/install.md and README.md in the clone.
#   scripts/check-delivery.sh pages [PAGE...]  Runs the other pages' commands, and shell completion. Build first.
#   scripts/check-delivery.sh image FOLDER     Follows deploy/Dockerfile, and leaves the image's files in FOLDER.
#   scripts/check-delivery.sh deploy [FOLDER]  Validates deploy/ and k8s/, and runs a job with what they start. Needs root.
#                                              FOLDER holds an image that is made already.
#   scripts/check-delivery.sh command          Builds the self-contained command, and runs it with .NET hidden. Needs root.
#   scripts/check-delivery.sh kubernetes       Applies k8s/ to a real API server. Needs root and micromamba.
#
# It needs Linux, the .NET 10 SDK, Node.js 20.11 and kubectl 1.27, or later ones. scripts/install.sh gets the other tools.
set -euo pipefail
cd "$(dirname "$0")/.."
# The solution's own build runs the analyzers.
export DOTNET_NOLOGO=1 MSBUILDDISABLENODEREUSE=1 RunAnalyzers=false PATH=$PWD/artifacts/bin/GeomFpop.Cli/release:$PATH
unset "${!GEOMFPOP_@}"
apart=(unshare --net --mount --pid --fork --kill-child --mount-proc)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
  echo "error: $1" >&2
  exit 1
}

packages() { node --test --test-reporter=spec tests/delivery/packages.test.mjs; }

pages() {
  local tests=(tests/delivery/pages.test.mjs)
  scripts/install.sh azurite curl fish ip jq openssl zsh
  (($# > 0)) || tests+=(tests/delivery/completion.test.mjs)
  PAGES=$* node --test --test-reporter=spec "${tests[@]}"
}

image() {
  scripts/install.sh delivery
  node tests/delivery/support/image.mjs "$(realpath -m "${1:?give a folder}")"
}

deploy() {
  local folder=${1:-$work/image}
  "${apart[@]}" true || fail "deploy/ and k8s/ were NOT checked. The check makes network and mount namespaces, which needs root."
  command -v kubectl >/dev/null || fail "deploy/ and k8s/ were NOT checked. Install kubectl 1.27 or later, which renders k8s/."
  scripts/install.sh azurite delivery ip openssl systemd-analyze
  (($# > 0)) || image "$folder"
  timeout 5m dotnet restore tests/delivery/bicep/Bicep.proj --verbosity quiet
  # The tests get a network that leads nowhere, and whatever they start ends with them.
  IMAGE=$(realpath "$folder") timeout --signal=KILL 10m "${apart[@]}" sh -ec '
    mount -t tmpfs tmpfs /run
    ip link set lo up
    cd tests/delivery
    node --test --test-reporter=spec kubernetes.test.mjs deploy.test.mjs running.test.mjs'
}

self_contained() {
  scripts/install.sh ip
  scripts/build-commands.sh linux-x64
  # shellcheck disable=SC2016 # The inner shell expands it.
  timeout --signal=KILL 10m "${apart[@]}" sh -ec '
    mount -t tmpfs tmpfs "$(dirname "$(realpath "$(command -v dotnet)")")"
    ip link set lo up
    node --test --test-reporter=spec tests/delivery/command.test.mjs'
}

kubernetes() {
  scripts/install.sh delivery kubernetes ip openssl
  timeout --signal=KILL 10m "${apart[@]}" sh -ec '
    ip link set lo up
    node --test --test-reporter=spec tests/delivery/api-server.test.mjs'
}

case ${1:-} in
  '') for part in packages pages deploy; do "$part"; done ;;
  packages | pages | image | deploy | kubernetes) "$@" ;;
  command) self_contained ;;
  *)
    sed -n '2,/^set /s/^# \{0,1\}//p' "scripts/${0##*/}" >&2
    exit 2
    ;;
esac
