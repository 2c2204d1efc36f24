# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Reports a script's results in TAP. Most scripts define test_* functions with the
# assertions below, and end with run_tests; the others call tap_result themselves.

tap_count=0
tap_failures=0

# tap_result STATUS NAME: report one result; a STATUS of 0 passes.
tap_result()
{
	if (($1)); then
		tap_failures=$((tap_failures + 1))
		printf 'not '
	fi
	echo "ok $((++tap_count)) - $2"
}

# tap_comment: print the standard input as comments.
tap_comment()
{
	sed 's/^/# /'
}

# tap_done: print the plan, which shows that the script ended, and return its status.
tap_done()
{
	echo "1..$tap_count"
	((tap_count && !tap_failures))
}

fail()
{
	printf '%s\n' "$@" >&2
	return 1
}

same()
{
	[[ $1 == "$2" ]] || fail "got:      $1" "expected: $2"
}

# grep_gives STATUS COMPLAINT FILE PATTERN: an error in reading or in PATTERN is neither a
# match nor its absence. FILE may be a pipe, so it is read once, and to its end.
grep_gives()
{
	local copy=$scratch/text.$BASHPID status=0

	cat <"$3" >"$copy" || return
	grep -Eq -- "$4" "$copy" || status=$?
	((status == $1)) || fail "$2" "$(cat "$copy")"
}

# has FILE PATTERN, lacks FILE PATTERN: does a line match?
has()
{
	grep_gives 0 "no '$2' in:" "$1" "$2"
}

lacks()
{
	grep_gives 1 "'$2' in:" "$1" "$2"
}

# refuses STATUS PATTERN COMMAND...: it exits with STATUS and a matching message.
refuses()
{
	local status=0

	"${@:3}" 2>"$scratch/message" || status=$?
	has "$scratch/message" "$2"
	same "exit $status" "exit $1"
}

# quietly COMMAND...: its output goes to "log", and is shown only if it fails.
quietly()
{
	"$@" >log 2>&1 || fail "$(tail -n 40 log)"
}

# files NAME...: the current directory holds exactly these.
files()
{
	same "$(find . -mindepth 1 | cut -c3- | sort | xargs)" "$*"
}

# eventually COMMAND...: wait for it to succeed, for up to $PATIENCE seconds.
eventually()
{
	local deadline=$((SECONDS + ${PATIENCE:-30}))

	while ((SECONDS < deadline)); do
		! "$@" || return 0
		sleep 0.02
	done
	fail "never true: $*"
}

# The ERR trap does not see a subshell exit, but it does see a command fail.
# shellcheck disable=SC2120 # the status is optional
exit()
{
	local status=${1-$?}

	(builtin exit "$status")
	builtin exit "$status"
}

# run_tests [TEST...]: by default, all that the calling script defines, in order.
# A test starts in an empty directory, and stops at its first failing command. The shell
# drops the status of most $(...) and of all <(...), so each failure is also noted in a
# file, and fails the test when it ends. Add "|| :" to a command that may fail.
# As under set -e, nothing is noted in a condition, or before && or ||; a function that is
# given to refuses, quietly or eventually is a condition.
run_tests()
{
	local tests=("$@") name status tap_failed

	(($#)) || mapfile -t tests < <(sed -n 's/^\(test_[[:alnum:]_]*\) *().*/\1/p' "${BASH_SOURCE[-1]}")
	export LC_ALL=C
	scratch=$(mktemp -d)
	trap 'rm -rf "$scratch"' EXIT
	for name in "${tests[@]}"; do
		mkdir "$scratch/$tap_count"
		tap_failed=$scratch/$tap_count.failed
		# As a condition, the subshell would ignore set -e.
		set +e
		(
			set -eEuo pipefail
			shopt -s inherit_errexit
			trap 'echo "${BASH_SOURCE[0]##*/}:$LINENO: $BASH_COMMAND" >>"$tap_failed"' ERR
			cd "$scratch/$tap_count"
			"$name"
		) </dev/null >"$scratch/log" 2>&1
		status=$?
		if [[ -e $tap_failed ]]; then
			cat "$tap_failed" >>"$scratch/log"
			status=1
		fi
		if ((status)) || [[ ${VERBOSE-} ]]; then
			tap_comment <"$scratch/log"
		fi
		name=${name#test_}
		tap_result $status "${name//_/ }"
	done
	tap_done
}
