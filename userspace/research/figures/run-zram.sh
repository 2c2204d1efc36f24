#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-zram.sh BUILD CORPUS OUT ALGORITHMS
#
# Put a sample of the measuring set into zram in a guest, and check that mm_stat
# agrees with zdense bench to the byte. OUT gets a line of the kernel's release and its raw
# limit, then for each algorithm: name, plain bytes, coded bytes, RAM, raw pages.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../../tests/guest/common.sh"
# shellcheck source=userspace/research/figures/runs.sh
. "$(dirname "$0")/runs.sh"

build=$1 corpus=$2 out=$3 ours=$4

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# The guest may be emulated, and many times slower.
"$build/corpus/sample-pages" 24000K files "$corpus"/measure/*.pages >"$work/pages"

# shellcheck disable=SC2086 # a list of names
"$guest_dir/run.sh" -k 6.1 -b "$build/guest/6.1" -c 1 -t 1800 -d "$work/pages" \
	-f "$(dirname "$0")/guest-zram.sh" sh guest-zram.sh ${ours//,/ } zstd lz4 lzo-rle >"$work/zram" ||
	die "the guest failed: $(<"$work/zram")"

"$build/zdense" bench -a "$ours" --raw-from $raw_from --blocks 1000000 --passes 1 --cold 0 \
	--threads 0 --format csv "$work/pages" | tr -d '"' >"$work/native"
grep ^, "$work/native" >"$work/totals" || die "zdense bench printed no totals"
while IFS=, read -r _ name _ _ _ _ raw plain coded _; do
	grep -qx "$name $plain $coded [0-9]* $raw" "$work/zram" ||
		die "$name: zdense bench has $coded bytes and $raw raw pages; mm_stat has: $(<"$work/zram")"
done <"$work/totals"

mkdir -p "$(dirname "$out")"
sed "1s/\$/ $raw_from/" "$work/zram" >"$out"
