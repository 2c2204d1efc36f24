#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: [RESUME=1] run-tests.sh LOG_DIR COMMAND...
#
# Run shell commands that print TAP, one for each processor at a time, and end
# with "N passed, N failed". A skipped test is a failure, and so is a command
# that fails, runs no test or stops short of its plan.
#
# With RESUME=1, a command that passed in the last run in LOG_DIR is not run again.
set -euo pipefail

logs=$1
shift

# Print the numbers passed and failed. A log may hold several programs' output.
# shellcheck disable=SC2016 # this is awk
tally='
	/^1\.\.[0-9]+/ { planned += substr($1, 4) }
	/^ok( |$)/ { if (toupper($0) ~ /# *SKIP/) failed++; else passed++ }
	/^not ok( |$)/ { failed++ }
	END {
		if (!failed && (status || !passed || planned != passed))
			failed = 1
		print passed + 0, failed + 0
	}'

# Commands may differ only in their punctuation, or far from their start.
log_of()
{
	echo "$logs/$(tr -cs 'a-zA-Z0-9.\n' - <<<"$1" | cut -c-200)-$(cksum <<<"$1" | cut -d' ' -f1)"
}

run_one()
{
	local log status=0 start=$SECONDS passed failed report

	log=$(log_of "$1")
	if [[ -s $log.count ]] && read -r passed failed <"$log.count" && ((!failed)); then
		printf '%5d passed, 0 failed before  %s\n' "$passed" "$1"
		return
	fi
	rm -f "$log.count"
	bash -c "$1" >"$log.log" 2>&1 </dev/null || status=$?
	read -r passed failed < <(awk -v status="$status" "$tally" "$log.log")
	echo "$passed $failed" >"$log.count"

	report=$(printf '%5d passed, %d failed %4d s  %s' "$passed" "$failed" $((SECONDS - start)) "$1")
	if ((failed)); then
		report+=$'\n'$(grep -avE '^ok |^# +(RUN|OK) ' "$log.log" | tail -n 60 | sed 's/^/        /' || :)
		report+=$'\n'"        (exit status $status; all output is in $log.log)"
	fi
	printf '%s\n' "$report"
}

export -f log_of run_one
export logs tally
case ${RESUME:-0} in
0) rm -rf "$logs" ;;
1) ;;
*) echo "RESUME is '$RESUME'; set it to 1 or 0" >&2 && exit 2 ;;
esac
# A test may run tests of its own.
unset RESUME
[[ ! ${MAKEFLAGS-} ]] || export MAKEFLAGS=${MAKEFLAGS//RESUME=1/}
mkdir -p "$logs"
# shellcheck disable=SC2016 # for the inner shell
printf '%s\0' "$@" | xargs -0 -n1 -P"$(nproc)" bash -c 'run_one "$1"' -

for command; do
	cat "$(log_of "$command").count" 2>/dev/null || :
done | awk -v commands=$# '
	{ passed += $1; failed += $2 }
	END {
		failed += commands - NR
		print passed " passed, " failed " failed"
		exit failed != 0
	}'
