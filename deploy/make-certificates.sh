#!/usr/bin/env bash
# Makes a private authority and certificates from it, for mutual TLS in development.
#
#   deploy/make-certificates.sh FOLDER [NAME...]     The names default to "silo" and "client".
#
# FOLDER gets ca.pem (give it as --ca), ca.key (which issues certificates: keep it off the silos), and for each name a
# NAME.pem that holds a certificate and its key (give it as --certificate). An authority that is there already is used again.
set -euo pipefail

if [[ $# -eq 0 || $1 == -* ]]; then
  sed -n '2,/^set /s/^# \{0,1\}//p' "$0" >&2
  exit 2
fi
umask 077
mkdir -p "$1"
cd "$1"
shift
[[ $# -gt 0 ]] || set -- silo client

# OpenSSL reports its progress on standard error, which matters only if it fails.
quiet_openssl() {
  local said
  said=$(openssl "$@" 2>&1) || { echo "$said" >&2 && exit 1; }
}

new_key=(-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes)
if [[ ! -f ca.pem ]]; then
  quiet_openssl req -x509 "${new_key[@]}" -keyout ca.key -out ca.pem -days 3650 -subj "/CN=geomfpop development authority" \
    -addext "keyUsage=critical,keyCertSign"
fi

for name in "$@"; do
  if [[ ! $name =~ ^[A-Za-z0-9][A-Za-z0-9_-]*$ || $name == [Cc][Aa] ]]; then
    echo "error: '$name' cannot name a certificate. Use letters, digits, '-' and '_', and not 'ca'." >&2
    exit 2
  fi
  quiet_openssl req "${new_key[@]}" -keyout "$name.key" -out "$name.csr" -subj "/CN=$name"
  quiet_openssl x509 -req -in "$name.csr" -CA ca.pem -CAkey ca.key -set_serial "0x$(openssl rand -hex 16)" -days 365 -out "$name.pem" \
    -extfile <(printf '%s\n' basicConstraints=CA:FALSE keyUsage=digitalSignature extendedKeyUsage=serverAuth,clientAuth)
  cat "$name.key" >>"$name.pem"
  rm "$name.key" "$name.csr"
  echo "--certificate $PWD/$name.pem --ca $PWD/ca.pem"
done
