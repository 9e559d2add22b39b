#!/usr/bin/env bash
# Makes an authority for one cluster, and a certificate that its silos and clients can share. Both last a year.
# Usage: make-certificates.sh FOLDER
# Give out ca.crt, tls.crt and tls.key. Keep ca.key: whoever has it can admit others.
set -euo pipefail
folder=${1:?usage: $0 FOLDER}
[ ! -e "$folder/ca.key" ] || { echo "$folder already holds an authority." >&2; exit 2; }
umask 077
mkdir -p "$folder"
cd "$folder"

key=(-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes)
openssl req -x509 "${key[@]}" -keyout ca.key -out ca.crt -days 365 -subj "/CN=dse cluster authority"
openssl req "${key[@]}" -keyout tls.key -subj "/CN=dse" |
  openssl x509 -req -CA ca.crt -CAkey ca.key -set_serial 1 -days 365 -out tls.crt \
    -extfile <(printf 'basicConstraints=CA:FALSE\nextendedKeyUsage=serverAuth,clientAuth\n')
