#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The benchmark on a stock kernel's objects. It verifies every block, and aborts
# if it runs code that should have been patched.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

quick=(--passes 1 --cold 1 --threads 0 --format json)

kbuild_bench()
{
	"$build_dir/kbuild/bench" "${quick[@]}" "$@"
}

# Text, machine code, tables of pointers and a short last block.
sample()
{
	{ seq 20000; tail -c 300001 "$build_dir/kbuild/bench"; head -c 131072 "$BASH"; } >"$1"
}

# sizes: each algorithm's name and bytes, from JSON.
sizes()
{
	jq -r '.results[] | select(.file == null) | "\(.algorithm) \(.coded_bytes)"'
}

test_our_objects_give_the_sizes_of_the_library()
{
	local ours size

	sample data
	ours=$(sed -n 's/^ZD_CODEC(.*"\(.*\)")$/\1,scalar:\1/p' "$top_dir/module/lib/codec_list.h" | paste -sd,)
	for size in 4K 16K; do
		kbuild_bench -a "$ours" -b $size -n 12 data >kbuild.json
		zdense bench "${quick[@]}" -a "$ours" -b $size -n 12 data >library.json
		same "$(sizes <kbuild.json)" "$(sizes <library.json)"
	done
	has kbuild.json '"scalar:zdense"'
	same "$(jq .vector kbuild.json)" "$(jq .vector library.json)"
}

test_each_backend_gets_its_level_and_page_size()
{
	local peers=lz4,zstd-1,zstd size

	sample data
	for size in 4K 16K 64K; do
		kbuild_bench -a $peers,lzo-rle -b $size data | sizes >kernel
		zdense bench "${quick[@]}" -a $peers -b $size data | sizes >userspace
		# The versions differ, but by less than the levels do.
		join --nocheck-order kernel userspace >both
		same "$(awk '$2 > 0.995 * $3 && $2 < 1.005 * $3 { print $1 }' both | paste -sd,)" $peers
		has kernel '^lzo-rle [1-9]'
	done
}

test_zstd_takes_a_dictionary()
{
	head -c 4096 /dev/urandom >data
	kbuild_bench -a zstd,zstd-dict --dictionary data data | sizes >bytes
	has bytes '^zstd 4096$'
	has bytes '^zstd-dict [1-3][0-9]$'
	printf '\x37\xa4\x30\xec%0100d' 0 >broken
	refuses 1 'broken: zstd refuses' kbuild_bench -a zstd-dict --dictionary broken data
}

test_threads_run_the_kernels_code()
{
	sample data
	kbuild_bench -a zstd-dict --dictionary data --threads 2 data >json
	jq -e '.results[-1].decompress_mb_s_threads_2 > 1' json
}

test_the_runs_give_every_figure_of_the_report()
{
	local suite=$top_dir/userspace/research/figures set
	local one_processor=(taskset -c "$(cut -d' ' -f39 /proc/self/stat)")

	mkdir -p corpus/{measure,held-out,integers,hard,data,x86-64,i386,arm64-{4k,16k,tagged,mte}}
	for set in corpus/*; do
		seq 1000 1500 >"$set/*${set#*/}_.pages"
	done
	head -c 4096 /dev/urandom >corpus/hard/random.pages
	seq 1200 1300 | tee calgary >corpus/zstd.dictionary
	"${one_processor[@]}" "$suite/run-native.sh" "$build_dir" corpus results/native zdense,csn2 calgary
	"$suite/run-held-out.sh" "$build_dir" corpus results/held-out zdense,csn2 zdense
	has results/held-out/chart.svg lzo-rle

	python3 -B "$suite/report.py" results targets >verdicts
	has verdicts '^zdense +worst kind of data: .* (met|\*\*missed\*\*)$'
	lacks verdicts '^(zdense|csn2) .*not measured'
	# Only Sphinx knows the role.
	python3 -B "$suite/report.py" results 2>absent | sed 's/:doc://' >page.rst
	same "$(cut -d: -f2 absent | xargs)" 'faults jobs redis zram uml'
	lacks page.rst verdict
	rst2pseudoxml --halt=warning page.rst >tree
	has tree '^ +\*held-out_$'
}

run_tests "$@"
