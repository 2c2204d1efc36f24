#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The golden streams and the trained tables are as they were released. Streams
# alone would miss a change to a table entry that none of them uses.
set -euo pipefail
# shellcheck source=userspace/tests/tap.sh
. "$(dirname "$0")/../tap.sh"
# shellcheck source=userspace/tests/golden/common.sh
. "$(dirname "$0")/common.sh"

while read -r sum file; do
	changed=0
	if [[ ! -f $file || $(sum_of "$file") != "$sum" ]]; then
		echo "# Released streams need $file as it was. Restore it, and give a new model a new method."
		changed=1
	fi
	tap_result $changed "$file is unchanged"
done <"$sums"

status=0
frozen_files | { grep -vxFf <(cut -d' ' -f2 "$sums"); (($? == 1)); } | tap_comment || status=1
tap_result $status "each set and each table has a sum"

status=0
includes | diff - "$sets/../streams.h" | tap_comment || status=1
tap_result $status "streams.h includes each set"

algorithms=$(sed -n 's/^ZD_[A-Z_]*CODEC(.*"\(.*\)")$/\1/p' module/lib/codec_list.h)
status=0
for algorithm in ${algorithms:?}; do
	[[ ! -f $sets/$algorithm.1.h ]] || continue
	echo "# Run make golden-streams ALGORITHMS=$algorithm"
	status=1
done
tap_result $status "each algorithm has a set"
tap_done
