#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# zdense estimate, on files and processes whose right answer is known. Names, cgroups
# and --all would read the host's other processes: see estimate-groups.sh.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

# noise MIB: bytes that nothing compresses, the same each time.
noise()
{
	perl -e 'srand 1; print pack "L*", map { rand 2**32 } 1 .. 1 << 18 for 1 .. shift' "$1"
}

# start_holder [EXTRA]: the process ends with the test, which holds its standard
# input. Its file is on a disk, as /tmp may not be.
start_holder()
{
	local mapped

	mapped=$(mktemp -p /var/tmp)
	noise 4 >"$mapped"
	coproc exec env -i "$build_dir/tool-test/hold-memory" "$mapped" "$@"
	read -r <&"${COPROC[0]}"
	holder=$COPROC_PID
	rm "$mapped"
}

# holds MIB ID...: these name one process, with about so much data.
holds()
{
	zdense estimate -a lz4 -n 1024 "${@:2}" >out
	same "$(awk '/process/ { printf "%.0f %s", $1, $2 }' out)" "$1 MiB"
}

test_a_process_counts_with_what_could_go_to_swap()
{
	start_holder
	zdense estimate -n 1024 "$holder" >out
	has out "^ *(19\.[6-9]|20(\.[0-5])?) MiB +(7\.[6-9]|8(\.[0-5])?) MiB +1024  process $holder \(hold-memory\)$"
	same "$(grep -Ec '^[a-z0-9-]+ +(19|20)[.0-9]* MiB +1\.0[01] +(99|100|101)% .* us .* us$' out)" 7
	same "$(cut -d' ' -f1 out | grep '^[a-z]' | xargs)" 'zramdense zdense zdense-max bwt-rans csn2 zdense-fast zstd lz4'
	files out
}

# One on a tmpfs does count: see engines.sh, which may mount one.
test_a_shared_file_on_a_disk_does_not_count()
{
	start_holder shared
	holds 20 "$holder"
}

# device_mib ARGUMENT...: the device's RAM for the pages themselves.
device_mib()
{
	zdense estimate --json -a lz4 -n 1024 "$@" >out
	json "round((lambda d: d['ram_bytes'] - d['index_bytes'] - d['fixed_bytes'])(it['device']) / 2**20)"
}

# Beside 20 MiB of noise, the copies take 2 MiB in packs and 32 outside them.
test_only_pages_of_one_anonymous_mapping_share_a_pack()
{
	has <(start_holder alike && device_mib "$holder") '^2[2-4]$'
	has <(start_holder alike-apart && device_mib "$holder") '^5[2-4]$'
	has <(start_holder alike-shared && device_mib "$holder") '^5[2-4]$'
}

test_the_device_leads_the_table_and_the_advice()
{
	perl -e 'srand 1; print +(pack "L*", map { rand 2**32 } 1 .. 1024) x 65536' >alike
	zdense estimate -a zramdense,zdense-max -n 64 alike >out
	same "$(grep -A1 ^ALGORITHM out | awk 'END { print $1 }')" zramdense
	has out '^With zramdense, these 256 MiB .* less than with .*; to get that, run: sudo zdense enable$'
	has <(device_mib alike) '^1[6-8]$'
	same "$(json "it['advice']['ram_bytes'] == it['device']['ram_bytes'], it['device']['predicted']")" 'True True'
	truncate -s 256K alike
	has <(zdense estimate -a lz4 alike) 'even when empty, so these are too few pages to judge by\.$'
}

test_lazily_freed_pages_are_not_data()
{
	start_holder freed
	holds 24 "$holder"
}

test_a_vast_mapping_takes_no_time_or_says_why()
{
	start_holder vast
	SECONDS=0
	holds 24 "$holder" 2>message
	((SECONDS < 4)) || has message 'slow before Linux 6.7'
}

test_threads_are_one_process_even_without_the_first()
{
	local threads

	start_holder leaderless
	eventually grep -q '^State:.Z' "/proc/$holder/status"
	holds 20 "$holder"
	threads=("/proc/$holder/task"/*)
	same ${#threads[@]} 3
	holds 20 "${threads[@]##*/}"
}

# Pages of 3400 bytes share a chain of five, but none of up to four.
test_an_old_kernel_has_short_chains()
{
	perl -e 'srand 1; print pack "C3340 x756", map { rand 256 } 1 .. 3340 for 1 .. 256' >pages
	setarch --uname-2.6 zdense estimate -a lz4 pages >out
	has out '^lz4 +1 MiB +1\.00 '
	if printf '%s\n' 6.3 "$(uname -r)" | sort -CV; then
		has <(zdense estimate -a lz4 pages) '^lz4 .* 1\.20 '
	fi
}

test_process_lists_are_read_as_other_tools_print_them()
{
	start_holder
	zdense estimate -a csn2 -n 16 -p "$holder,$holder" "$holder $holder" "$holder"$'\n' >out
	same "$(grep -c process out)" 1
	refuses 2 "'x' is not a whole number" zdense estimate -p x
	refuses 2 'is not a whole number' zdense estimate 99999999999999999999
	refuses 2 'name a process ID' zdense estimate -p ''
	refuses 2 'name a process ID' zdense estimate
}

test_a_small_file_is_measured_whole()
{
	noise 1 >./123
	head -c 3M /dev/zero >>./123
	zdense estimate -a lzmq,zstd ./123 >out
	has out '^ +1 MiB +3 MiB +[0-9]+  \./123$'
	has out '^lzmq +1 MiB +1\.00 +100% '
	same "$(grep -c ' us$' out)" 3
}

test_sources_count_by_their_size_and_not_their_sample()
{
	noise 8 >large
	seq 25000 >small
	zdense estimate -a csn2 -n 16 large small >out
	same "$(grep -c ' 16  ' out)" 2
	has out '^zstd +8\.[01] MiB +1\.0[12] '
}

test_a_sample_agrees_with_the_whole()
{
	local whole part

	{ seq 600000; noise 2; seq -f %032.0f 100000; } >mixed
	whole=$(zdense estimate -a lz4 -n 100000 mixed | awk '$1 == "zstd" { print $4 * 100 }')
	part=$(zdense estimate -a lz4 -n 200 mixed | awk '$1 == "zstd" { print $4 * 100 }')
	((whole > 150 && part * 100 > whole * 96 && part * 100 < whole * 104))
}

test_a_nearly_empty_source_is_searched_to_the_end()
{
	head -c 64M /dev/zero >zeros
	zdense estimate zeros >out
	has out 'nothing to compress'
	printf x >>zeros
	zdense estimate -a csn2 zeros >out
	has out ' 64 MiB +1  zeros$'
}

test_the_holes_of_a_file_are_not_read()
{
	local estimate=(prlimit --cpu=10 zdense estimate -a csn2 image)

	truncate -s 1T image
	"${estimate[@]}" >out
	has out '^ +0 B +1 TiB +0  image$'
	noise 1 | dd of=image bs=1M seek=5000 iflag=fullblock conv=notrunc status=none
	noise 2 >>image
	"${estimate[@]}" >out
	has out '^ +3 MiB +1024.0 GiB +[0-9]+  image$'
}

test_bad_sources_are_named_and_the_rest_measured()
{
	noise 1 >good
	mkfifo fifo
	: >empty
	refuses 1 'missing: No such file' zdense estimate -a csn2 ./missing fifo . 2147483647 empty good >out
	has "$scratch/message" 'fifo: not a regular file or a block device'
	has "$scratch/message" 'process 2147483647: no such process'
	has out '^csn2 +1 MiB '
	refuses 1 "unknown algorithm 'zpaq'" zdense estimate -a zpaq good
}

# json EXPRESSION: its value in Python, where "it" is the document in "out".
json()
{
	python3 -c "import json; it = json.load(open('out', encoding='utf-8')); print($1)"
}

test_json_has_the_tables_figures_whatever_the_name()
{
	local name=$'a"\\\n\xff'

	{ noise 1; head -c 2M /dev/zero; } >"$name"
	zdense estimate --json -a csn2 "$name" >out
	same "$(json "ascii(it['sources'][0]['name'])")" "'a\"\\\\\\n\\ufffd'"
	same "$(json "[it['sources'][0][key] >> 20 for key in ('data_bytes', 'same_filled_bytes')]")" '[1, 2]'
	same "$(json "[(one['name'], one['ram_bytes'] >> 20, one['ratio']) for one in it['algorithms']]")" \
		"[('csn2', 1, 1.0), ('zstd', 1, 1.0), ('lz4', 1, 1.0)]"
	same "$(json "it['advice']['sentence']")" "$(zdense estimate -a csn2 "$name" | tail -n 1)"
	same "$(json "it['advice']['command']")" None
}

test_json_is_valid_without_a_result()
{
	: >empty
	zdense estimate --json empty >out
	same "$(json "it['algorithms'], it['advice']['sentence']")" '[] There is nothing to compress.'
	refuses 1 'No such file' zdense estimate --json ./missing >out
	same "$(json "it['sources'], it['advice']['sentence']")" '[] None'
}

# sample_group PAGES SECONDS: set "mib", "listed" and "skipped" for the holder's family.
sample_group()
{
	# shellcheck disable=SC2046 # a list of IDs
	"$build_dir/tool-test/sample-group" "$@" $(<"/proc/$holder/task/$holder/children") "$holder" >out
	read -r mib listed skipped <out
}

test_a_group_keeps_to_its_limits_and_counts_shared_pages_once()
{
	local mib listed skipped

	start_holder forks
	sample_group 1000000 1000
	same "$mib $skipped" '23 0'
	((listed > 7800))
	sample_group 8000 1000
	same "$mib $skipped" '23 0'
	((listed < 2400))
	sample_group 1000000 0
	same "$mib $skipped" '24 3'
}

run_tests "$@"
