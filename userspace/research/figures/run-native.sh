#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-native.sh BUILD CORPUS OUT ALGORITHMS [CALGARY_FILE]...
#
# The runs of "make bench".
set -euo pipefail
# shellcheck source=userspace/research/figures/runs.sh
. "$(dirname "$0")/runs.sh"

build=$1 corpus=$2 out=$3 ours=$4
shift 4
programs=("$corpus"/measure/*.pages)
scalar=scalar:${ours//,/,scalar:}
peers=lz4,lzo-rle,zstd-1,zstd,zstd-dict

rm -rf "$out"
mkdir -p "$out"
# By their sources, as the objects of a removed table stay in BUILD.
mapfile -t tables < <(find "$(dirname "$0")/../../../module/lib" -name '*_tables.c' -printf '%P\n')
tables=("${tables[@]/#/$build/obj/module/lib/}")
size --totals "${tables[@]/%.c/.o}" | awk 'END { print $4 }' >"$out/table-bytes"
echo "$(nproc) CPUs; objects for Linux $(<"$build/kbuild/release"), built by" \
	"$(readelf -p .comment "$build/kbuild/kernel.o" | sed -n 's/.*]  *//p' | sed -n 1p)" >"$out/machine"

run memory -a "$ours,$peers" --cold 30 --threads 0 --chart "$out/chart.svg" "${programs[@]}"
run scalar -a "$scalar" --blocks 400 --cold 15 --threads 0 "${programs[@]}"
run threads -a "$ours,$peers" --blocks 40 --passes 1 --cold 0 "${programs[@]}"
run 16k -a "$ours,$peers" --block-size 16K "${sizes_only[@]}" "$corpus"/arm64-16k/*.pages
run 16k-times -a "$ours,$scalar,$peers" --block-size 16K --blocks 60 --cold 5 --threads 0 "$corpus"/arm64-16k/*.pages
run 64k -a "$ours" --block-size 64K --blocks 25 "${warm_only[@]}" "${programs[@]}"
run integers -a "$ours,scalar:csn2,lz4" "${warm_only[@]}" "$corpus"/integers/*.pages
run data -a "$ours,lz4" --raw-from $raw_from "${sizes_only[@]}" "$corpus"/data/*.pages
# With real pages in the same run, for the mean that the others are held to.
run hard -a "$ours,lz4" --blocks 200 "${warm_only[@]}" "$corpus"/{hard,integers,data}/*.pages "${programs[@]}"
for set in x86-64 i386 arm64-4k arm64-tagged arm64-mte; do
	run "$set" -a "$ours" --blocks 800 "${sizes_only[@]}" "$corpus/$set"/*.pages
done

run_userspace others --blocks 100 "${warm_only[@]}" "${programs[@]}"
if (($#)); then
	run_userspace calgary -a "$ours,zstd-19,deflate,bzip2" "${sizes_only[@]}" -- "$@"
	run_userspace calgary-64k -a "$ours,zstd-19,deflate,bzip2" --block-size 64K "${sizes_only[@]}" -- "$@"
fi
