#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# run-tests.sh: what counts as a failure, and resuming.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

pass='echo ok; echo 1..1'

# totals COMMAND...: print the runner's last line and its status.
totals()
{
	local status=0

	"$top_dir/userspace/tests/run-tests.sh" logs "$@" >output || status=$?
	echo "$(tail -n 1 output); $status"
}

test_each_kind_of_failure_counts()
{
	local command

	same "$(totals "$pass" 'echo 1..2; echo ok; echo ok')" '3 passed, 0 failed; 0'
	for command in 'echo not ok; echo 1..1' 'echo "ok # SKIP"; echo 1..1' 'echo 1..0' true false; do
		same "$(totals "$pass" "$command")" '1 passed, 1 failed; 1'
	done
	same "$(totals "$pass; false")" '1 passed, 1 failed; 1'
	same "$(totals 'echo 1..2; echo ok')" '1 passed, 1 failed; 1'
}

test_commands_that_look_alike_are_told_apart()
{
	same "$(totals "$pass; test a = a" "$pass; test a != a")" '2 passed, 1 failed; 1'
}

test_resuming_runs_only_what_has_not_passed()
{
	local commands=("echo >>first; $pass" "echo >>second; test -e mended && { $pass; }")

	same "$(totals "${commands[@]}" 'echo not ok')" '1 passed, 2 failed; 1'
	touch mended
	same "$(RESUME=1 totals "${commands[@]}")" '2 passed, 0 failed; 0'
	has output 'before  echo >>first'
	same "$(wc -l <first) $(wc -l <second)" '1 2'
	same "$(totals "${commands[@]}")" '2 passed, 0 failed; 0'
	same "$(wc -l <first) $(wc -l <second)" '2 3'
}

test_a_bad_value_is_refused_and_loses_nothing()
{
	totals "echo >>runs; $pass" >/dev/null
	RESUME=yes refuses 2 "RESUME is 'yes'" "$top_dir/userspace/tests/run-tests.sh" logs "$pass"
	same "$(RESUME=1 totals "echo >>runs; $pass") $(wc -l <runs)" '1 passed, 0 failed; 0 1'
}

run_tests "$@"
