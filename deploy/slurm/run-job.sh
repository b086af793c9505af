#!/usr/bin/env bash
# Runs one job on a Slurm allocation: it starts a silo on each node, submits the job, writes its results and ends.
#
#   sbatch --nodes 4 --cpus-per-task 32 --mem 64G --time 2:00:00 deploy/slurm/run-job.sh job.yaml [SUBMIT OPTION...]
#
# Submit it from a folder that every node shares. If the time limit cuts it off, submit the same again, and it goes on.
# Each node's host name must resolve to an address that the others reach. A silo takes its node's allocated cores and half of its
# allocated memory, and logs to geomfpop-JOB-NODE.log. One that fails is started again, up to four times.
#
# GEOMFPOP        the program (default: geomfpop on PATH)
# GEOMFPOP_STORE  a folder that every node shares, or any other store (default .geomfpop)
#
#SBATCH --job-name=geomfpop
#SBATCH --no-kill
set -euo pipefail

fail() {
  echo "error: $1" >&2
  exit 2
}

[[ -n ${SLURM_JOB_ID:-} && $# -gt 0 ]] || fail "start this script with sbatch, and give it a job file: sbatch $0 job.yaml"
export GEOMFPOP=${GEOMFPOP:-geomfpop} GEOMFPOP_STORE=${GEOMFPOP_STORE:-$PWD/.geomfpop}
command -v "$GEOMFPOP" >/dev/null || fail "there is no program '$GEOMFPOP'. Put it on PATH, or set GEOMFPOP."

# Each allocation is a cluster of its own, so several can share a store and its results.
export GEOMFPOP_CLUSTER=slurm-$UID-$SLURM_JOB_ID

# A job that is cancelled goes on when it is submitted again. One that is left running would wait for its old cluster.
# The argument lists the Slurm jobs whose work must be left alone.
cancel_jobs_except_of() {
  local job cluster
  "$GEOMFPOP" status 2>/dev/null | awk -F '\t' '$2 ~ /^(queued|running)$/ { print $1, $7 }' | while read -r job cluster; do
    if [[ $cluster == "slurm-$UID-"* ]] && ! grep -qx "${cluster##*-}" <<<"$1"; then "$GEOMFPOP" cancel "$job"; fi
  done
}

cancel_abandoned_jobs() {
  local others
  others=$(squeue --noheader --all --user "$UID" --format %A) || return 0
  cancel_jobs_except_of "$(grep -vx "$SLURM_JOB_ID" <<<"$others")" || true
}

# Units get half of the node's allocated memory. The rest is for the runtime, and on the first node for the client.
# A silo that fails is started again, as after running out of memory, or if its clock is behind the certificate's.
run_silo() {
  local megabytes=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * SLURM_CPUS_ON_NODE))} memory=() try
  ((megabytes == 0)) || memory=(--memory "$((megabytes / 2))M")
  trap exit TERM
  for try in 1 2 3 4 5; do
    "$GEOMFPOP" silo --listen 0.0.0.0 --port 0 --gateway-port 0 --threads "$SLURM_CPUS_ON_NODE" "${memory[@]}" && return
    sleep $((4 * try))
  done
}

# Slurm sends SIGTERM at the time limit, and SIGKILL half a minute later.
finish() {
  trap '' TERM
  [[ -z ${client:-} ]] || kill "$client" 2>/dev/null || true
  cancel_abandoned_jobs
  scancel --signal=TERM "$SLURM_JOB_ID" 2>/dev/null || true
  wait
  rm -rf "$secrets" || true
  if [[ -d $GEOMFPOP_STORE ]]; then rm -rf "$GEOMFPOP_STORE/clusters/$GEOMFPOP_CLUSTER" || true; fi
}

secrets=$(mktemp -d "$PWD/.geomfpop-tls-XXXXXX")
trap finish EXIT
trap 'exit 143' TERM

# One certificate is its own authority, and serves every silo and the client. Only this user can read it.
export GEOMFPOP_CERTIFICATE=$secrets/certificate.pem GEOMFPOP_KEY=$secrets/key.pem GEOMFPOP_CA=$secrets/certificate.pem
said=$(umask 077 && openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 365 \
  -subj "/CN=$GEOMFPOP_CLUSTER" -keyout "$GEOMFPOP_KEY" -out "$GEOMFPOP_CERTIFICATE" 2>&1) || fail "openssl failed: $said"

cancel_abandoned_jobs
srun --nodes="$SLURM_JOB_NUM_NODES" --ntasks="$SLURM_JOB_NUM_NODES" --ntasks-per-node=1 --whole --cpu-bind=none --export=ALL \
  --no-kill --kill-on-bad-exit=0 --wait=0 --output="geomfpop-%j-%N.log" bash -c "$(declare -f run_silo); run_silo" &
silos=$!
require_silos() { kill -0 "$silos" 2>/dev/null || fail "every silo has ended. See geomfpop-$SLURM_JOB_ID-*.log."; }

until [[ $("$GEOMFPOP" silos --format json) == *'"active"'* ]]; do
  require_silos
  sleep 1
done

"$GEOMFPOP" submit "$@" &
client=$!
while kill -0 "$client" 2>/dev/null; do
  require_silos
  sleep 1
done
wait "$client"
