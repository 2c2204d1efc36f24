# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Puts the tool that was just built on the path.

test_dir=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
top_dir=${test_dir%/userspace/tests}
build_dir=$(cd "$top_dir" && realpath "${BUILD:-build}")
PATH=$build_dir:$PATH

# shellcheck source=userspace/tests/tap.sh
. "$test_dir/tap.sh"
