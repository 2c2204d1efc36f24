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

# has FILE PATTERN, lacks FILE PATTERN: does a line match?
# Counting reads to the end, so a command that writes FILE does not outlast the check.
has()
{
	(($(grep -Ec -- "$2" "$1"))) || fail "no '$2' in:" "$(cat "$1")"
}

lacks()
{
	[[ -r $1 ]]
	! grep -Eq -- "$2" "$1" || fail "'$2' in:" "$(cat "$1")"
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

# run_tests [TEST...]: by default, all that the calling script defines, in order.
# A test starts in an empty directory, and stops at its first failing command.
run_tests()
{
	local tests=("$@") name status

	(($#)) || mapfile -t tests < <(sed -n 's/^\(test_[a-z0-9_]*\)()$/\1/p' "${BASH_SOURCE[1]}")
	export LC_ALL=C
	scratch=$(mktemp -d)
	trap 'rm -rf "$scratch"' EXIT
	for name in "${tests[@]}"; do
		mkdir "$scratch/$tap_count"
		# As a condition, the subshell would ignore set -e.
		set +e
		(
			set -eEuo pipefail
			trap 'echo "${BASH_SOURCE[0]##*/}:$LINENO: $BASH_COMMAND" >&2' ERR
			cd "$scratch/$tap_count"
			"$name"
		) </dev/null >"$scratch/log" 2>&1
		status=$?
		if ((status)) || [[ ${VERBOSE-} ]]; then
			tap_comment <"$scratch/log"
		fi
		name=${name#test_}
		tap_result $status "${name//_/ }"
	done
	tap_done
}
