#!/usr/bin/env bash
# Runs a cluster on this machine: some silos and their store, all on loopback.
#
#   deploy/local-cluster.sh start [N] [SILO OPTION...]   Starts the store and N silos (default 2).
#   deploy/local-cluster.sh add [SILO OPTION...]         Starts one more silo.
#   deploy/local-cluster.sh stop                         Drains the silos and stops the store. The data stays.
#
# `start` and `add` print the variables that point geomfpop at the cluster: eval "$(deploy/local-cluster.sh start 3)"
#
# GEOMFPOP             the program (default: the one built in this repository, or else the one on PATH)
# GEOMFPOP_LOCAL_STORE azurite, the Azure Storage emulator (the default), seaweedfs, an S3 server, or folder
# GEOMFPOP_LOCAL_DIR   data, logs and process ids (default .geomfpop-cluster)
# GEOMFPOP_LOCAL_PORT  the first port (default 21000). The store takes up to eight; silo K takes three from 10 + 3K above it.
set -euo pipefail

repository=$(cd "$(dirname "$0")/.." && pwd)
state=${GEOMFPOP_LOCAL_DIR:-.geomfpop-cluster}
first_port=${GEOMFPOP_LOCAL_PORT:-21000}
program=${GEOMFPOP:-$repository/artifacts/bin/GeomFpop.Cli/release/geomfpop}
[[ -n ${GEOMFPOP:-} || -x $program ]] || program=geomfpop

fail() {
  echo "error: $1" >&2
  exit 1
}

# A process id is used again after a reboot, so each is kept with the time at which its process started.
started_at() { ps -o state= -o lstart= -p "$1" | sed -n 's/^ *[^Z ][^ ]* *//p'; }

is_running() {
  local id since
  [[ -f $state/$1.pid ]] && read -r id since <"$state/$1.pid" && [[ -n $since && $(started_at "$id") == "$since" ]]
}

launch() {
  local name=$1
  shift
  nohup "$@" >"$state/$name.log" 2>&1 </dev/null &
  echo "$! $(started_at $!)" >"$state/$name.pid"
}

await() {
  local name=$1 text=$2 deadline=$((SECONDS + 120))
  until grep -qs "$text" "$state/$name.log"; do
    is_running "$name" || fail "$name ended: $(tail -n 3 "$state/$name.log")"
    ((SECONDS < deadline)) || fail "$name is not ready after 2 minutes. See $state/$name.log."
    sleep 0.2
  done
}

halt() {
  local file name id deadline=$((SECONDS + 30)) names=()
  for file in "$state/$1"-*.pid; do
    name=$(basename "$file" .pid)
    if is_running "$name" && read -r id _ <"$file"; then
      kill "$id" || true
      names+=("$name")
    fi
  done
  for name in ${names[@]+"${names[@]}"}; do
    while is_running "$name" && ((SECONDS < deadline)); do sleep 0.1; done
    if is_running "$name" && read -r id _ <"$state/$name.pid"; then kill -KILL "$id" || true; fi
  done
  rm -f "$state/$1"-*.pid
}

save_variables() {
  (umask 077 && echo "export $1 GEOMFPOP_CLUSTER=local" >"$state/env")
  # shellcheck source=/dev/null
  source "$state/env"
}

start_azurite() {
  local key service port=$first_port store
  "$repository/scripts/install.sh" azurite >&2
  key=$(<"$state/key")
  store="DefaultEndpointsProtocol=http;AccountName=local;AccountKey=$key"
  for service in Blob Table; do
    store+=";${service}Endpoint=http://127.0.0.1:$port/local"
    service=$(tr '[:upper:]' '[:lower:]' <<<"$service")
    AZURITE_ACCOUNTS="local:$key" launch "azurite-$service" "$repository/tests/azurite/node_modules/.bin/azurite-$service" \
      "--${service}Host" 127.0.0.1 "--${service}Port" $((port++)) --location "$state/data" \
      --skipApiVersionCheck --disableTelemetry --silent
  done
  save_variables "GEOMFPOP_STORE='$store'"
  await azurite-blob successfully
  await azurite-table successfully
}

start_seaweedfs() {
  local option port=$first_port ports=() keys
  keys="AWS_ACCESS_KEY_ID=local AWS_SECRET_ACCESS_KEY=$(<"$state/key") AWS_SESSION_TOKEN="
  "$repository/scripts/install.sh" seaweedfs >&2
  for option in {s3,master,volume,filer}.port{,.grpc}; do ports+=("-$option=$((port++))"); done
  save_variables "GEOMFPOP_STORE=s3://local/store AWS_ENDPOINT_URL=http://127.0.0.1:$first_port $keys"
  launch seaweedfs-server "$repository/artifacts/tools/seaweedfs/bin/weed" server -dir="$state/data" -ip=127.0.0.1 \
    -ip.bind=127.0.0.1 -master.telemetry=false -master.volumeSizeLimitMB=1024 -volume.max=100 -s3 -s3.port.iceberg=0 "${ports[@]}"
  await seaweedfs-server "Start Seaweed S3"
}

start_folder() { save_variables "GEOMFPOP_STORE=$(printf %q "$(cd "$state/data" && pwd)")"; }

start_silos() {
  local count=$1 number=0 port name names=()
  shift
  # shellcheck source=/dev/null
  source "$state/env"
  while ((${#names[@]} < count)); do
    name=silo-$((++number))
    [[ -f $state/$name.pid ]] && continue
    port=$((first_port + 10 + 3 * number))
    launch "$name" "$program" silo --port $port --gateway-port $((port + 1)) --http-port $((port + 2)) "$@"
    echo "$name: http://127.0.0.1:$((port + 2))/metrics, log in $state/$name.log" >&2
    names+=("$name")
  done
  for name in "${names[@]}"; do await "$name" "is ready"; done
  cat "$state/env"
}

stop_all() {
  halt silo
  halt azurite
  halt seaweedfs
  rm -f "$state/env"
}

is_cluster_running() {
  local file
  for file in "$state"/*.pid; do is_running "$(basename "$file" .pid)" && return; done
  false
}

command=${1:-}
shift || true
case $command in
  start)
    count=2
    if [[ ${1:-} =~ ^[1-9][0-9]*$ ]]; then count=$1 && shift; fi
    command -v "$program" >/dev/null || fail "there is no program '$program'. Run 'dotnet build', or set GEOMFPOP."
    store=${GEOMFPOP_LOCAL_STORE:-azurite}
    [[ $store =~ ^(azurite|seaweedfs|folder)$ ]] || fail "GEOMFPOP_LOCAL_STORE must be azurite, seaweedfs or folder."
    if is_cluster_running; then fail "the cluster in $state is running. Use 'add' or 'stop'."; fi
    stop_all
    trap stop_all EXIT
    mkdir -p "$state/data"
    [[ -s $state/key ]] || (umask 077 && head -c 32 /dev/urandom | base64 >"$state/key")
    "start_$store"
    start_silos "$count" "$@"
    trap - EXIT
    ;;
  add)
    [[ -f $state/env ]] || fail "no cluster is running in $state. Use 'start'."
    start_silos 1 "$@"
    ;;
  stop) stop_all ;;
  *)
    sed -n '2,/^set /s/^# \{0,1\}//p' "$0" >&2
    exit 2
    ;;
esac
