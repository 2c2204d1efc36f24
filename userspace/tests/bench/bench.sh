#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# zdense bench as people use it, and the report of "make bench".
# shellcheck disable=SC2094 # "json" is both a format and the file that gets it
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

suite=$top_dir/userspace/research/figures

quick()
{
	zdense bench --passes 1 --cold 0 --threads 0 "$@"
}

# 70 blocks of text, the last one short.
text()
{
	seq 1000000 1035700 >"$1"
}

# total FIELD ALGORITHM: from the file "json".
total()
{
	jq --arg a "$2" ".results[] | select(.file == null and .algorithm == \$a) | .$1" json
}

test_every_algorithm_and_peer_runs_at_every_block_size()
{
	seq 1000 2000 >data
	head -c 66000 /dev/urandom >>data
	for size in 4K 16k 64KiB; do
		quick -b $size --format json data >json
		same "$(jq -r '.results[] | select(.file) | .algorithm' json | tail -n 7 | xargs)" \
			'lz4 lzo deflate zstd-1 zstd zstd-19 bzip2'
		same "$(jq -c '[.results[] | .plain_bytes] | unique' json)" '[71005]'
	done
}

test_peers_give_the_sizes_of_their_own_tools()
{
	seq 1000 3000 >data
	quick -b 16K -a zstd-1,zstd,zstd-19,bzip2 --format json data >json
	same "$(total coded_bytes zstd-1)" "$(zstd -1 --no-check -c data | wc -c)"
	same "$(total coded_bytes zstd)" "$(zstd -3 --no-check -c data | wc -c)"
	same "$(total coded_bytes zstd-19)" "$(zstd -19 --no-check -c data | wc -c)"
	same "$(total coded_bytes bzip2)" "$(bzip2 -9 <data | wc -c)"
}

test_a_dictionary_serves_its_peer_alone()
{
	head -c 4096 /dev/urandom >data
	quick --dictionary data --format json data >json
	same "$(total coded_bytes zstd)" 4096
	(($(total coded_bytes zstd-dict) < 40))
	refuses 2 'zstd-dict needs a dictionary' quick -a zstd-dict data
	refuses 1 'absent: No such file' quick --dictionary absent data
	truncate -s 2M large
	refuses 1 'large: a dictionary has at most 1 MiB' quick --dictionary large data
	# The magic number promises tables, which these bytes are not.
	printf '\x37\xa4\x30\xec%0100d' 0 >broken
	refuses 1 'broken: zstd refuses' quick --dictionary broken data
}

test_blocks_are_counted_and_summed()
{
	text text
	{ head -c 12288 /dev/urandom; head -c 8192 /dev/zero; } >noise
	quick -a bwt-rans,scalar:bwt-rans -r lz4 --format json text noise >json
	same "$(total '"blocks", .same_filled_blocks, .raw_blocks' bwt-rans | xargs)" '73 2 3'
	same "$(total coded_bytes bwt-rans)" "$(total coded_bytes scalar:bwt-rans)"
	same "$(total coded_bytes lz4)" "$(jq '.results[2].coded_bytes + 12288' json)"
	# From 1.7 on, jq prints a number as it was written unless it has computed it.
	same "$(total '"bytes_ratio" + 0, .compress_ratio + 0, .cold_compress_mean_us' lz4 | xargs)" '1 1 null'
	same "$(total 'methods[] | [.method, .blocks][]' bwt-rans | xargs)" '0 3 1 70'
	quick -a lz4 --blocks 9 --format json text >json
	same "$(total blocks lz4)" 9
}

test_csv_and_json_and_the_table_agree()
{
	text data
	zdense bench -a csn2 --passes 1 --cold 2 --threads 3 --format csv data >csv
	quick -a csn2 --format json data >json
	quick -a csn2 data >table
	same "$(awk -F, '{ print NF }' csv | uniq | wc -l)" 1
	has csv ',cold_decompress_p99_us,.*,compress_mb_s_threads_2,.*threads_3$'
	has csv "^\"\",\"csn2\",\"csn2\",4096,70,0,[0-9]+,285608,$(total coded_bytes csn2)(,[0-9.]+)+$"
	has table "^csn2 +$(printf %.1f "$(total bytes_per_block csn2)") +1.000 "
}

test_file_names_stay_text()
{
	# shellcheck disable=SC2016 # none of it may be run
	local start='=1+2,"a"`touch x`$(touch y)@m #;'\'' \n_{b}<i>&é' name

	name=$start$'\n!touch z\e[2J\xff\xc0\x80\\'
	text "$name"
	quick -a lz4 --format json --chart "$name.svg" "$name" >json
	same "$(jq -r '.results[0].file' json)" "$start"$'\n!touch z\e[2J���\\'
	iconv -f utf-8 -t utf-8 json >/dev/null
	quick -a lz4 --format csv "$name" >csv
	same "$(python3 -X utf8 -c 'import csv; print(list(csv.reader(open("csv")))[1][0])')" \
		"'$(jq -r '.results[0].file' json)"
	quick -a lz4 "$name" >table
	lacks table $'\e'
	mv -- "$name.svg" chart
	xmllint --xpath 'string(/)' chart >words
	grep -qF -- "$start�!touch z�[2J���\\, in blocks of 4 KiB" words
	has words lz4
	rm -- "$name"
	files chart csv json table words
}

test_bad_input_is_refused_with_its_cause()
{
	text data
	: >empty
	mkfifo pipe
	head -c 8192 /dev/zero >zeros
	refuses 2 'no file' quick
	refuses 1 'absent: No such file' quick data absent
	refuses 1 'empty: is empty' quick empty
	refuses 1 'pipe: not a regular file' quick pipe
	refuses 1 'zeros: .*one word repeated' quick zeros
	refuses 2 "unknown algorithm 'lz5'" quick -a lz4,lz5 data
	refuses 2 "unknown algorithm 'scalar:lz4'" quick -r scalar:lz4 data
	refuses 2 "unknown algorithm ''" quick -a lz4, data
	refuses 2 'not a power of two' quick -b 5000 data
	refuses 2 'not from 4 KiB to 64 KiB' quick -b 1M data
	refuses 2 'not table, csv or json' quick --format xml data
	refuses 2 'does not end in .svg or .png' quick --chart data data
	refuses 1 'needs gnuplot' env PATH="$build_dir" zdense bench --chart a.svg data
	refuses 1 'absent/a.png: No such file' quick -a lz4 --chart absent/a.png data
	refuses 1 'No space left' quick -a lz4 data >/dev/full
}

test_the_report_judges_each_target_by_its_figure()
{
	mkdir -p results/native
	seq 1000 1500 >data
	quick -a zdense,csn2,lz4,zstd --format json data >json
	jq 'def set(name; fields): (.results[] | select(.algorithm == name)) += fields;
		set("csn2"; {coded_bytes: 110, compress_mean_us: 21}) |
		set("lz4"; {coded_bytes: 100, compress_mean_us: 10}) |
		set("zdense"; {coded_bytes: 76, compress_mean_us: 8}) |
		set("zstd"; {coded_bytes: 100, compress_mean_us: 10})' json >results/native/memory.json
	python3 -B "$suite/report.py" results targets >verdicts
	has verdicts '^csn2 +memory: bytes / lz4 +<= 1.1 +1.100 +met$'
	has verdicts '^csn2 +memory: compress time / lz4 +<= 2 +2.1 +\*\*missed\*\*$'
	has verdicts '^zdense +memory: bytes / zstd +<= 0.8 +0.76 +0.760 +aim met$'
	has verdicts '^zdense +memory: compress time / zstd +<= 0.85 +0.7 +0.800 +met$'
	has verdicts '^bwt-rans +memory: bytes / zstd +<= 0.88 +not measured$'
}

test_the_report_takes_the_best_pass_of_whole_faults()
{
	mkdir -p results/swap
	echo 6.12.1 >results/swap/kernel
	printf '%s\n' 'lz4 9000 6000 1000' 'zstd 20000 8000 2000' 'lz4 5000 7000 3000' >results/swap/faults
	printf '%s\n' 'none 8192 1.5 0' 'lz4 4096 killed 70' >results/swap/compile
	printf '%s\n' 'none 4096 2.5 0' 'lz4 2048 3.5 90' >results/swap/query
	python3 -B "$suite/report.py" results faults jobs >page.rst
	has page.rst '^lz4 +5.00 +0.25 +6.00 +0.75 +1.00 +0.50$'
	has page.rst '^lz4 +killed +70 +3.5 +90$'
	rst2pseudoxml --halt=warning page.rst | tr -s ' \n' ' ' >words
	has words '4 MiB for a compile .* 2 MiB for SQLite'
}

test_parameters_reach_the_encoder_as_in_trace()
{
	local default

	head -c 4096 "$top_dir/COPYING" >data
	quick -a lzmq --format json data >json
	default=$(total coded_bytes lzmq)
	quick -a zstd,lzmq,scalar:lzmq,zdense -p k1=5 --parameter k2=1,gap=2 --threads 2 --format json data >json
	(($(total coded_bytes lzmq) != default))
	has <(zdense trace -a lzmq -p k1=5,k2=1,gap=2 data) "became $(total coded_bytes lzmq),"
	same "$(total coded_bytes scalar:lzmq)" "$(total coded_bytes lzmq)"
	same "$(jq -r .parameters json)" k1=5,k2=1,gap=2
	has <(quick -p k1=5 data) '^Parameters: k1=5$'

	refuses 2 "lzmq has no parameter 'k3'; it has " quick -p k3=1 data
	refuses 2 "k1: 'x' is not a number" quick -p k1=x data
	refuses 2 'is not NAME=VALUE' quick -p '' data
	refuses 2 "zdense has no parameter 'k1'" quick -a zdense,zstd -p k1=5 data
	refuses 2 "'zstd' is none of the library's" quick -a zstd -p k1=5 data
}

run_tests "$@"
