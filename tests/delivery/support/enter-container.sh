#!/usr/bin/env bash
# Runs a command as a container would: not as root, with no capability, and on a read-only root of its own.
#
#   enter-container.sh ROOT HOSTNAME UID:GID [ro|rw SOURCE TARGET]... -- COMMAND...
#
# It must be started in new mount and UTS namespaces. This machine's /usr and /lib stand in for the base image.
set -euo pipefail
root=$1
user=$3
echo "$2" >/proc/sys/kernel/hostname
shift 3

mount --bind "$root" "$root"
for folder in /usr /bin /lib /lib64; do
  if [[ -d $folder ]]; then set -- ro "$folder" "$folder" "$@"; fi
done
set -- rw /dev /dev rw /proc /proc "$@"
while [[ $1 != -- ]]; do
  mkdir -p "$root$3"
  mount --rbind -o "$1" "$2" "$root$3"
  shift 3
done
mount -o remount,bind,ro "$root"
exec chroot "$root" setpriv --reuid "${user%:*}" --regid "${user#*:}" --clear-groups --no-new-privs --bounding-set -all "$@"
