#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# tap.sh: a check passes only if it holds and all its commands succeed. This script gives
# its own verdicts, as it cannot rely on the assertions that it tests.
# shellcheck disable=SC2016 # the cases are expanded where they run
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

# gives VERDICT CASE...: each CASE, as a line in the middle of a test, gives VERDICT.
gives()
{
	local case output

	for case in "${@:2}"; do
		output=$(bash -c ". ${test_dir@Q}/tap.sh
			test_it() { echo text >file; $case; true; }
			test_next() { true; }
			run_tests test_it test_next" 2>&1)
		[[ $'\n'$output == *$'\n'"$1 1 - it"$'\nok 2 - next\n1..2' ]]
		tap_result $? "$1: $case"
	done
}

gives ok 'has file ^text$' 'lacks file other' 'has <(seq 99999) ^1$' 'lacks <(true) ""' \
	'same "$(echo a)" a' 'same "$(false || :)" ""' 'lacks <(grep x file | grep y || :) .' \
	'refuses 1 missing cat missing' 'quietly true' 'eventually test -e file' 'files file'

# A check that does not hold.
gives 'not ok' false 'has file other' 'lacks file text' 'has <(true) ""' 'same a b' 'same a "*"' \
	'refuses 1 . true' 'refuses 2 missing cat missing' 'refuses 1 other cat missing' \
	'quietly false' 'PATIENCE=1 eventually false' 'files other'

# A check that cannot be made.
gives 'not ok' 'has file "("' 'lacks file "("' 'lacks /dev/null "("' 'lacks missing x' 'lacks . x' \
	'PATIENCE=1 eventually lacks missing x' 'refuses 1 "(" cat missing' 'same "$unset" ""'

# A failing command whose status the shell drops.
gives 'not ok' 'lacks <(false) x' 'lacks <(cat missing) x' 'lacks <(no-such-command) x' \
	'has <(echo x; sleep 0.1; false) x' 'lacks <(false | cat) x' 'lacks <(exit 1) x' \
	'lacks <(sh -c "kill -KILL \$\$") x' 'diff <(false) <(false)' 'mapfile lines < <(false)' \
	'same "$(false)" ""' 'same "$(cat missing)" "$(cat missing)"' 'same "$(false | wc -l)" 0' \
	'same "$(false; echo a)" a' 'same "$(echo "$(false)")" ""' 'same "$(exit 1)" ""' \
	'same "$(<missing)" ""' 'same "$(false 2>&-)" "" 2>&-' \
	'local value=$(false)' 'for word in $(false); do false; done' '[[ -z $(false) ]]' \
	'(($(false) + 0 == 0))' 'quietly true "$(false)"' 'f() { false || return; }; same "$(f)" ""'

tap_done
