#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-oom.sh BUILD KERNEL PROCESSORS
# Run dense_oom_test in a small guest, and print its TAP.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"

(($# == 3)) || die "usage: BUILD KERNEL PROCESSORS"
file=$(mktemp)
trap 'rm -f "$file"' EXIT
truncate -s 1M "$file"

# Vector code is slow to emulate.
"$guest_dir/run.sh" -s -k "$2" -b "$1/guest/$2" -c "$3" -m 104 -C Nehalem -t 3600 -d "$file" \
	-p "$1/selftests/dense_oom_test" dense_oom_test
