#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# first-release.zd is the sample as the tool of release 1.0.0 compressed it, once
# with each of its eight algorithms. Unlike the other tests here, this needs no history.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"
# shellcheck source=userspace/tests/compat/sample.sh
. "$test_dir/compat/sample.sh"

test_a_file_of_the_first_release_is_restored()
{
	zdense decompress -c --engine library "$test_dir/compat/first-release.zd" >back
	for _ in {1..8}; do
		sample
	done | cmp - back
}

run_tests "$@"
