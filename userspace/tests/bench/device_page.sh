#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What "make device-page" writes, from made-up results.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

run()
{
	PYTHONPATH=$top_dir/userspace/research/figures python3 -B "$top_dir/userspace/research/device/$1" "${@:2}"
}

# measured MACHINE DEVICE MICROSECONDS RAM...: a run for each RAM.
measured()
{
	local ram

	mkdir -p results/{idle,random}/"$1" results/recent
	for ram in "${@:4}"; do
		echo "pages=1000 ram=$ram reported=1 packing_s=0 in_order_us=$3" >>"results/idle/$1/$2"
		echo "mean=$((10 * $3)) p10=1 p50=1 p90=1 p99=1 p100=1" >>"results/random/$1/$2"
		echo "$2 $((2000 * $3)) $((500 * $3)) 1" >>results/recent/faults
	done
}

two_machines()
{
	measured a zramdense 8 1000000 500000 250000
	measured b zramdense 8 125000 125000 125000
	for machine in a b; do
		measured $machine zstd 4 1000000 1000000 1000000
		measured $machine lz4 2 2000000 2000000 2000000
	done
	echo Abacus >results/processor
	cp "$top_dir/README.md" "$top_dir/Documentation/internals/device-figures.rst" .
}

test_the_readme_gets_the_median_run_and_the_extremes()
{
	two_machines
	run headline.py results README.md chart.svg
	has <(tr '\n' ' ' <README.md) 'holds \*\*4.00 times .* 2.00 to 8.00 times .* within 100.0% from run'
	has README.md '^\| Memory held .*\*4.00\*\* \(2.83 to 5.66\) .*\*1.00\*.*\*0.50\*'
	has README.md '^\| Swap in a recent page.*\*4.00\*.*\*2.00\*.*\*1.00\*'
	has README.md '^\| Swap in an idle page at random.*\*80.0\*.*\*40.0\*.*\*20.0\*'
	has README.md '^\| Swap out.*\*16.0\*.*\*8.00\*.*\*4.00\*'
	has README.md '\]\(chart.svg\)$'
	xmllint --noout chart.svg
	cp README.md first
	run headline.py results README.md chart.svg
	cmp README.md first
}

test_too_few_runs_change_nothing()
{
	two_machines
	sed -i 1d results/random/b/lz4
	refuses 1 'random: lz4 needs 3 runs' run headline.py results README.md chart.svg
	cmp README.md "$top_dir/README.md"
	[[ ! -e chart.svg ]]
}

test_the_page_keeps_what_was_not_measured()
{
	two_machines
	run device_report.py results jobs device-figures.rst 2>kept
	has device-figures.rst '^a +zramdense +500 +2.00 '
	has device-figures.rst '^zramdense +16.0 +4.00 +4.00 +4.00$'
	same "$(grep -c '^Once idle$' device-figures.rst)" 1
	has device-figures.rst '^compile +zramdense '
	has kept 'kept: Jobs in half'
	lacks kept 'Once idle'
}

run_tests "$@"
