#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The golden streams and the trained tables are as they were released. Streams
# alone would miss a change to a table entry that none of them uses.
set -euo pipefail
# shellcheck source=userspace/tests/golden/common.sh
. "$(dirname "$0")/common.sh"

number=0
failed=0
while read -r sum file; do
	if [[ ! -f $file || $(sum_of "$file") != "$sum" ]]; then
		echo "# Released streams need $file as it was. Restore it, and give a new model a new method."
		printf 'not '
		failed=1
	fi
	echo "ok $((++number)) $file is unchanged"
done <"$sums"
echo "1..$number"
((number && !failed))
