#!/usr/bin/env bash
# Kills silos at random while jobs run, and checks that every job ends with the bytes of `segment`.
#
#   scripts/soak.sh [KILLS [SEED]]      Defaults: 50 and 1. Build first, or set GEOMFPOP to the program.
#
# Three silos run on loopback, on the store in GEOMFPOP_LOCAL_STORE: azurite (the default), seaweedfs or folder. Each round
# waits for a job to be running, waits up to 4 s more, kills one silo (in one round of ten, all of them) with SIGKILL, and
# starts others on new ports. The seed decides the waits and the victims.
set -euo pipefail

repository=$(cd "$(dirname "$0")/.." && pwd)
kills=${1:-50}
RANDOM=${2:-1}
work=$(mktemp -d)
cluster=$repository/deploy/local-cluster.sh
export GEOMFPOP=${GEOMFPOP:-$repository/artifacts/bin/GeomFpop.Cli/release/geomfpop}
export GEOMFPOP_LOCAL_DIR=$work/cluster GEOMFPOP_LOCAL_PORT=${GEOMFPOP_LOCAL_PORT:-22000}
trap '"$cluster" stop; [[ ! -d $work ]] || echo "The logs are in $work."' EXIT

job=
jobs=0
resumed=0
false_starts=0
recipe=()

geomfpop() { timeout 10m "$GEOMFPOP" "$@"; }

is_running() { [[ -n $job && $(geomfpop status "$job" --format json) =~ \"state\":\"(queued|running)\" ]]; }

# A unit whose silo is killed three times is set aside, as it should be. Then `resume` must complete the job.
check_job() {
  if ! geomfpop results "$job" --wait --output "$work/job.tsv" 2>"$work/job.log"; then
    grep -m 1 "set aside" "$work/job.log" || { cat "$work/job.log" && exit 1; }
    resumed=$((resumed + 1))
    geomfpop resume "$job" --output "$work/job.tsv" 2>"$work/job.log"
  fi
  geomfpop segment "${recipe[@]}" --output "$work/segment.tsv" 2>"$work/segment.log"
  cmp "$work/job.tsv" "$work/segment.tsv"
  echo "job $job: the same bytes as segment"
}

keep_a_job_running() {
  until is_running; do
    [[ -z $job ]] || check_job
    jobs=$((jobs + 1))
    geomfpop simulate --rows 20000 --segments 3 --seed $jobs --output "$work/$jobs.tsv"
    recipe=("$work/$jobs.tsv" --method op --penalty 10..100:40)
    job=$(geomfpop submit "${recipe[@]}" --detach)
  done
}

variables=$("$cluster" start 3 --threads 1)
eval "$variables"
alive=(1 2 3)
started=3
for ((round = 1; round <= kills; round++)); do
  keep_a_job_running
  pause=$((RANDOM % 4)).$((RANDOM % 10))
  sleep "$pause"
  places=($((RANDOM % 3)))
  ((RANDOM % 10 > 0)) || places=(0 1 2)
  for place in "${places[@]}"; do
    read -r id _ <"$GEOMFPOP_LOCAL_DIR/silo-${alive[place]}.pid"
    if grep -q SiloLost "$GEOMFPOP_LOCAL_DIR/silo-${alive[place]}.log"; then
      echo "round $round: silo ${alive[place]} had been voted out already"
    else
      kill -KILL "$id"
      echo "round $round, at $SECONDS s: killed silo ${alive[place]}"
    fi
  done
  for place in "${places[@]}"; do
    until alive[place]=$((++started)) && "$cluster" add --threads 1 >/dev/null 2>"$work/add.log"; do
      cat "$work/add.log"
      ((++false_starts < 3)) || exit 1
    done
  done
done
check_job

echo "$kills rounds in $SECONDS s: $((started - 3)) silos started, of which $false_starts failed to join."
echo "$jobs jobs, all with the bytes of segment; $resumed needed resume."
((false_starts == 0)) || exit 1
"$cluster" stop
rm -r "$work"
