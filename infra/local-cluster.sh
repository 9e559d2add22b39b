#!/usr/bin/env bash
# Starts Redis and some silos on this machine's loopback, and restarts any silo that stops. Ctrl-C drains and ends them all.
# Usage: local-cluster.sh [SILOS] [options of 'dse silo']
# Silos write below the working folder. Redis's data and the logs are in .dse-cluster there.
# DSE names the program (default: dse, or else this checkout's), and REDIS_PORT the port (default: 6379).
set -euo pipefail

silos=${1:-2}
[[ $silos =~ ^[1-9][0-9]*$ ]] || { echo "usage: $0 [SILOS] [options of 'dse silo']" >&2; exit 2; }
shift || true
command -v redis-server >/dev/null || { echo "redis-server is not installed." >&2; exit 1; }

if [ -n "${DSE:-}" ]; then
  read -ra dse <<<"$DSE"
elif command -v dse >/dev/null; then
  dse=(dse)
else
  project=$(dirname "$0")/../src/Dse.Cli
  dotnet build "$project" -c Release -v quiet >&2
  dse=(dotnet "$project/bin/Release/net10.0/dse.dll")
fi

port=${REDIS_PORT:-6379}
url=redis://127.0.0.1:$port
state=$PWD/.dse-cluster
options=("$@")
[[ " $* " == *" --workers"* ]] || options+=(--workers "$((($(getconf _NPROCESSORS_ONLN) + silos - 1) / silos))")
mkdir -p "$state"

# Each child gets its own process group, so that Ctrl-C reaches Redis only after the silos have drained.
set -m
redis-server --bind 127.0.0.1 --port "$port" --dir "$state" --appendonly yes --save "" >"$state/redis.log" &
redis=$!
pids=()
stop() {
  trap '' INT TERM
  kill "${pids[@]}" 2>/dev/null || true
  [ ${#pids[@]} = 0 ] || wait "${pids[@]}" || true
  kill "$redis" 2>/dev/null || true
  wait "$redis" || true
}
trap stop EXIT
trap 'exit 0' INT TERM

await() { # a process, its log, and the words that it says when it is ready
  until grep -q "$3" "$2"; do
    kill -0 "$1" 2>/dev/null || { cat "$2" >&2; exit 1; }
    sleep 0.1
  done
}
start() {
  "${dse[@]}" silo --cluster "$url" "${options[@]}" >>"$state/silo-$1.log" 2>&1 </dev/null &
  pids[$1]=$!
}

await "$redis" "$state/redis.log" "Ready to accept"
for ((number = 1; number <= silos; number++)); do
  : >"$state/silo-$number.log"
  start "$number"
done
for number in "${!pids[@]}"; do
  await "${pids[number]}" "$state/silo-$number.log" "Ready at"
done
set +m
echo "The cluster of $silos silos is ready: dse run CAMPAIGN --out out --cluster $url"

while sleep 1; do
  for number in "${!pids[@]}"; do
    kill -0 "${pids[number]}" 2>/dev/null || { echo "Restarting silo $number; see $state/silo-$number.log" >&2; start "$number"; }
  done
done
