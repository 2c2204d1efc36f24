#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: add.sh CHOOSER ALGORITHM...
# Add a set of golden streams for each algorithm, and record the sums of the new
# sets and tables. REPLACE=1 drops the algorithms' old sets and records all sums
# anew, which is only right for what was never released.
set -euo pipefail
chooser=$(realpath "$1")
shift
# shellcheck source=userspace/tests/golden/common.sh
. "$(dirname "$0")/common.sh"

if ((!$#)); then
	echo "Name the algorithms: make golden-streams ALGORITHMS='...'" >&2
	exit 2
fi
shopt -s nullglob
sets=kunit/golden/sets
anew=()
[[ ${REPLACE-} != 1 ]] || anew=(--anew)

for algorithm; do
	streams=$("$chooser" "$algorithm" "${anew[@]}")
	[[ ${REPLACE-} != 1 ]] || rm -f "$sets/$algorithm".*.h
	old=("$sets/$algorithm".*.h)
	echo "$streams" >"$sets/$algorithm.$((${#old[@]} + 1)).h"
done

export LC_ALL=C
{
	echo '/* SPDX-License-Identifier: GPL-2.0-only */'
	echo '/* Written by "make golden-streams". */'
	(cd "$sets/.." && printf '#include "%s"\n' sets/*.h)
} >kunit/golden/streams.h

[[ ${REPLACE-} != 1 ]] || : >"$sums"
for file in "$sets"/*.h $(find module/lib -name '*_tables.c' | sort); do
	# No decoder reads that table.
	[[ $file != *classifier_tables.c ]] || continue
	grep -qF " $file" "$sums" || echo "$(sum_of "$file") $file" >>"$sums"
done
