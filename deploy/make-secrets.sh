#!/usr/bin/env bash
# Makes the secrets that deploy/compose.yaml and the overlays in k8s/ read.
#
#   deploy/make-secrets.sh FOLDER
#
# FOLDER gets an authority with certificates for silos and clients (see make-certificates.sh), and for Azurite an account
# with a random key (azurite.env) and its connection string (store.env). Running it again renews only the two certificates.
set -euo pipefail

if [[ $# -ne 1 || $1 == -* ]]; then
  sed -n '2,/^set /s/^# \{0,1\}//p' "$0" >&2
  exit 2
fi
umask 077
"$(dirname "$0")/make-certificates.sh" "$1" silo client >/dev/null
cd "$1"

if [[ ! -s store.env ]]; then
  key=$(openssl rand -base64 32)
  endpoints="BlobEndpoint=http://azurite:10000/local;TableEndpoint=http://azurite:10002/local"
  echo "AZURITE_ACCOUNTS=local:$key" >azurite.env
  echo "GEOMFPOP_STORE=DefaultEndpointsProtocol=http;AccountName=local;AccountKey=$key;$endpoints" >store.env
fi

# Compose mounts these files as they are, for a user who does not own them. The folder keeps this machine's users out.
chmod 700 .
chmod 644 ca.pem silo.pem client.pem
