#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-native.sh BUILD CORPUS OUT ALGORITHMS [CALGARY_FILE]...
#
# The runs of "make bench". Each leaves OUT/NAME.json for report.py.
set -euo pipefail

build=$1 corpus=$2 out=$3 ours=$4
shift 4
programs=("$corpus"/measure/*.pages)
warm_only=(--cold 0 --threads 0)
sizes_only=("${warm_only[@]}" --passes 1)

run()
{
	echo "bench: $1" >&2
	"$build/zdense" bench --format json --baseline zstd "${@:2}" >"$out/$1.part"
	mv "$out/$1.part" "$out/$1.json"
}

rm -rf "$out"
mkdir -p "$out"
# By their sources, as the objects of a removed table stay in BUILD.
mapfile -t tables < <(find "$(dirname "$0")/../../../module/lib" -name '*_tables.c' -printf '%P\n')
tables=("${tables[@]/#/$build/obj/module/lib/}")
size --totals "${tables[@]/%.c/.o}" | awk 'END { print $4 }' >"$out/table-bytes"
echo "$(nproc) CPUs; the library built by $(readelf -p .comment "$build/obj/module/lib/stream.o" |
	sed -n 's/.*]  *//p')" >"$out/machine"

run memory -a "$ours,scalar:${ours//,/,scalar:},lz4,lzo,deflate,zstd,zstd-19" \
	--cold 30 --chart "$out/chart.svg" "${programs[@]}"
run others --blocks 100 "${warm_only[@]}" "${programs[@]}"
run integers -a "$ours,scalar:csn2,lz4" "${warm_only[@]}" "$corpus"/integers/*.pages
# With real pages in the same run, for the mean that the hard ones are held to.
run hard -a "$ours" --blocks 200 "${warm_only[@]}" "$corpus"/hard/*.pages "${programs[@]}"
run 64k -a "$ours" --block-size 64K --blocks 25 "${warm_only[@]}" "${programs[@]}"
run 16k -a "$ours" --block-size 16K --blocks 200 "${sizes_only[@]}" "$corpus"/16k/*.pages
for set in x86-64 i386 arm64 arm64-39bit tagged mte; do
	run "$set" -a "$ours" --blocks 800 "${sizes_only[@]}" "$corpus/$set"/*.pages
done
if (($#)); then
	run calgary -a "$ours,zstd-19,deflate,bzip2" "${sizes_only[@]}" -- "$@"
	run calgary-64k -a "$ours,zstd-19,deflate,bzip2" --block-size 64K "${sizes_only[@]}" -- "$@"
fi
