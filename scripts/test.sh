#!/usr/bin/env bash
# Installs what the tests need, builds, and runs every test. Needs the .NET 10 SDK and Node.js 20 or later.
# Arguments go to `dotnet test`, as in: scripts/test.sh --filter FolderStore
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install.sh azurite chromium
if command -v micromamba >/dev/null; then
  scripts/install.sh seaweedfs
elif [[ ! -d artifacts/tools/seaweedfs ]]; then
  trap 'echo "Left out: the tests on S3. Their server, SeaweedFS, is installed by micromamba, which is not on PATH."' EXIT
fi
dotnet build GeomFpop.Cluster.sln --nologo
# One project at a time: the tests of failures run whole clusters, which need the cores to themselves.
timeout --kill-after=30s 30m dotnet test GeomFpop.Cluster.sln --no-build --nologo -maxcpucount:1 \
  --logger "trx" --blame-hang-timeout 6m --blame-hang-dump-type none --results-directory artifacts/test-results "$@"
