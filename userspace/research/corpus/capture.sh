#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: capture.sh SAMPLER ROOT WORKLOAD PROCESSES OUTPUT [DIVISOR]
#
# Run one workload until it prints "ready", then sample those of its processes
# whose names match the pattern PROCESSES. With "-" for that, sample what the
# workload prints instead. DIVISOR is for workloads/start.sh. If SAMPLER is
# machine-pages, all their pages are taken, and the map goes beside OUTPUT.
set -euo pipefail

sampler=$1 root=$2 workload=$3 processes=$4 output=$5 divisor=${6:-1}
size=6400K
patience=900
scratch=$(mktemp -d)
sandbox=

finish()
{
	if [ -n "$sandbox" ]; then
		kill -KILL "$sandbox" 2>/dev/null || true
		wait "$sandbox" 2>/dev/null || true
	fi
	rm -rf "$scratch"
}
trap finish EXIT

fail()
{
	tail -n 20 "$scratch/log" >&2
	echo "corpus: $workload: $1" >&2
	exit 1
}

matching_descendants()
{
	local child

	for child in $(pgrep -P "$1"); do
		if grep -qsxE "$processes" "/proc/$child/comm"; then
			echo "$child"
		fi
		matching_descendants "$child"
	done
}

start=("$(dirname "$0")/sandbox.sh" "$root" /bin/bash /recipe/start.sh "$workload" "$divisor")
if [ "$processes" = - ]; then
	"${start[@]}" >"$scratch/data" 2>"$scratch/log" </dev/null || fail "failed"
	source=(files "$scratch/data")
else
	# Nothing is ever written to this pipe: reading it is how workloads wait.
	mkfifo "$scratch/idle"
	: >"$scratch/log"
	"${start[@]}" <>"$scratch/idle" >"$scratch/log" 2>&1 &
	sandbox=$!
	until grep -qax ready "$scratch/log"; do
		kill -0 "$sandbox" 2>/dev/null || fail "ended before it was ready"
		[ "$SECONDS" -lt "$patience" ] || fail "not ready after $patience seconds"
		sleep 1
	done
	mapfile -t pids < <(matching_descendants "$sandbox")
	[ "${#pids[@]}" -gt 0 ] || fail "no process is named $processes"
	kill -STOP "${pids[@]}"
	source=(processes "${pids[@]}")
fi

arguments=("$size" "${source[@]}")
[ "${sampler##*/}" != machine-pages ] || arguments=("${output%.pages}.map" "${pids[@]}")
# The file appears whole or not at all.
"$sampler" "${arguments[@]}" >"$output.part"
mv "$output.part" "$output"
