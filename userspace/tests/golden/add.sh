#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: add.sh CHOOSER ALGORITHM...
# Add a set of golden streams for each algorithm, and record the sums of the new
# sets and tables. REPLACE=1 drops the algorithms' old sets, which is only right for
# what was never released. The sum of any other file stays as it is.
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
anew=()
[[ ${REPLACE-} != 1 ]] || anew=(--anew)

for algorithm; do
	streams=$("$chooser" "$algorithm" "${anew[@]}")
	if [[ $streams != *'{'* ]]; then
		echo "$algorithm: no stream shows anything new"
		continue
	fi
	if [[ ${REPLACE-} == 1 ]]; then
		rm -f "$sets/$algorithm".*.h
		sed -i "\| $sets/$algorithm\.|d" "$sums"
	fi
	old=("$sets/$algorithm".*.h)
	echo "$streams" >"$sets/$algorithm.$((${#old[@]} + 1)).h"
done

includes >"$sets/../streams.h"
for file in $(frozen_files); do
	grep -qF " $file" "$sums" || echo "$(sum_of "$file") $file" >>"$sums"
done
