#!/usr/bin/env bash
# Runs deploy/slurm/run-job.sh on a real Slurm of two nodes, each a network namespace with no route to the outside.
# It needs root on Debian, and takes about three minutes. Build first, or set GEOMFPOP to the program.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
export GEOMFPOP=${GEOMFPOP:-$repository/artifacts/bin/GeomFpop.Cli/release/geomfpop}

if [[ ${1:-} != --isolated ]]; then
  "$repository/scripts/install.sh" slurm ip openssl
  exec timeout --signal=KILL 15m unshare --net --mount --uts --pid --fork --kill-child --mount-proc "$0" --isolated
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export SLURM_CONF=$work/slurm.conf

fail() {
  tail -n 20 ./*.out ./*.log >&2
  echo "FAILED: $1" >&2
  exit 1
}

await() {
  local deadline=$((SECONDS + 180))
  until "$@"; do
    ((SECONDS < deadline)) || fail "waited in vain for: $*"
    sleep 0.5
  done
}

start_slurm() {
  local number
  mount -t tmpfs tmpfs /run
  hostname head
  printf '127.0.0.1 localhost\n192.0.2.1 head\n192.0.2.11 node1\n192.0.2.12 node2\n' >hosts
  mount --bind hosts /etc/hosts
  ip link set lo up
  ip link add name bridge0 type bridge
  ip address add 192.0.2.1/24 dev bridge0
  ip link set bridge0 up
  cat >slurm.conf <<EOF
ClusterName=check
SlurmctldHost=head
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool-%n
SlurmdPidFile=/run/slurmd-%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
NodeName=node[1-2] CPUs=4 RealMemory=4000
PartitionName=all Nodes=ALL Default=YES
EOF
  mkdir /run/munge
  mungekey --create --keyfile munge.key
  munged --foreground --force --key-file munge.key --seed-file munge.seed 2>munge.txt &
  await test -S /run/munge/munge.socket.2
  slurmctld -D 2>slurmctld.txt &
  for number in 1 2; do
    ip netns add "node$number"
    ip link add name "node$number" type veth peer name eth0 netns "node$number"
    ip link set "node$number" master bridge0 up
    ip -n "node$number" address add "192.0.2.1$number/24" dev eth0
    ip -n "node$number" link set eth0 up
    ip -n "node$number" link set lo up
    nsenter --net="/run/netns/node$number" unshare --uts sh -c "hostname node$number; slurmd -D" 2>"slurmd$number.txt" &
  done
  await nodes_are_idle
}

nodes_are_idle() { [[ $(sinfo --noheader --states idle --format %D) == 2 ]]; }

has_left_the_queue() { [[ -z $(squeue --noheader --jobs "$1") ]]; }

state_of() { scontrol show job "$1" | grep -o 'JobState=[A-Z]*' | cut -d = -f 2; }

both_silos_have_finished_units() { [[ $("$GEOMFPOP" status latest 2>/dev/null | grep -c '^silo .*: [1-9]') == 2 ]]; }

submit() { sbatch --parsable --nodes 2 "$@" "$repository/deploy/slurm/run-job.sh" job.yaml; }

start_slurm
"$GEOMFPOP" simulate --rows 30000 --segments 3 --output series.tsv
printf 'inputs: series.tsv\nmethod: op\npenalty: 10..100:260\noutput: job.tsv\n' >job.yaml

first=$(submit --cpus-per-task 1 --mem 1000M --time 10)
await both_silos_have_finished_units
[[ $(stat --format %a .geomfpop-tls-* .geomfpop-tls-*/key.pem | xargs) == '700 600' ]] || fail "others can read the key"
said=$("$GEOMFPOP" submit series.tsv --cluster "slurm-$UID-$first" 2>&1) && fail "a client without a certificate got in"
[[ $said == *"mutual TLS"* ]] || fail "a client without a certificate was told: $said"
[[ $(cat "geomfpop-$first"-node?.log | grep -c 'with 1 threads and 500 MiB') == 2 ]] || fail "the allocation was not followed"

# The time limit is moved to now, so that the job is cut off however fast this machine is.
scontrol update JobId="$first" EndTime=now+1
await has_left_the_queue "$first"
[[ $(state_of "$first") == TIMEOUT && ! -e job.tsv ]] || fail "the job was not cut off"
echo "Cut off by the time limit: $("$GEOMFPOP" status latest | grep '^units')"

second=$(submit --ntasks 4 --ntasks-per-node 2 --mem-per-cpu 600M --time 10)
await has_left_the_queue "$second"
[[ $(state_of "$second") == COMPLETED ]] || fail "the second submission ended as $(state_of "$second")"
[[ $(cat "geomfpop-$second"-node?.log | grep -c 'with 2 threads and 600 MiB') == 2 ]] || fail "the allocation was not followed"
grep -q 'is the same and has not finished' "slurm-$second.out" || fail "the job did not go on"
grep -E 'succeeded.*\([1-9][0-9]* cached' "slurm-$second.out" || fail "no finished unit was kept"
"$GEOMFPOP" segment job.yaml --output segment.tsv 2>/dev/null
cmp job.tsv segment.tsv || fail "the results differ from those of segment"
[[ -z $(find . -name '.geomfpop-tls-*') ]] || fail "certificates were left behind"
echo "Slurm ran the job on two nodes, in two submissions, with the bytes of segment."
