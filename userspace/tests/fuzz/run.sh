#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run.sh BUILD short [TARGET...]          a few seeded mutations of the seeds
#        run.sh BUILD long SECONDS [TARGET...]   that much processor time for each
#        run.sh BUILD neon [TARGET...]           the seeds and what the long runs kept,
#                                                on arm64's vector code
#        run.sh BUILD coverage [TARGET...]       the lines that the long runs reached
#
# The first three print TAP. See Documentation/internals/fuzzing.rst.
set -euo pipefail
# shellcheck source=userspace/tests/tap.sh
. "$(dirname "$0")/../tap.sh"

build=$1
top=$1/fuzz
mode=$2
shift 2

# Buffers live for one call, so a long quarantine would only cost page faults.
export ASAN_OPTIONS=${ASAN_OPTIONS-quarantine_size_mb=4:allocator_release_to_os_interval_ms=-1}

# fuzzer BUILD_KIND ARGUMENT...: run the current target, adding to its log.
fuzzer()
{
	"$top/$1/fuzzer" --target="$target" -artifact_prefix="$top/$target-" -timeout=60 \
		-print_final_stats=1 "${@:2}" >>"$log" 2>&1
}

write_seeds()
{
	seeds=$top/seeds/$mode/$target
	rm -rf "$seeds"
	mkdir -p "$seeds"
	fuzzer "$1" --write-seeds="$seeds"
}

# What the fuzzer finds joins the seeds, and then MSan goes over both.
run_short()
{
	write_seeds asan && fuzzer asan -seed=1 -runs=1000 -max_len=5000 "$seeds" &&
		fuzzer msan -runs=0 "$seeds"
}

run_long()
{
	mkdir -p "$corpus"
	write_seeds asan &&
		fuzzer asan --cpu-seconds="$seconds" -entropic_scale_per_exec_time=1 "$corpus" "$seeds" &&
		fuzzer msan -runs=0 "$corpus" "$seeds"
}

run_neon()
{
	mkdir -p "$corpus"
	write_seeds asan &&
		ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0 qemu-aarch64 -cpu cortex-a53 -L /usr/aarch64-linux-gnu \
			"$build/arm64-sanitized/replayer" --target="$target" "$corpus" "$seeds" >>"$log" 2>&1
}

run_coverage()
{
	mkdir -p "$corpus"
	export LLVM_PROFILE_FILE=/dev/null
	write_seeds coverage &&
		LLVM_PROFILE_FILE=$top/coverage/$target.profraw fuzzer coverage -runs=0 "$corpus" "$seeds"
}

report_coverage()
{
	local sources=(module/lib userspace/tool/{files/container.c,status,enable,common})
	local inputs=("$top/coverage/fuzzer" -instr-profile="$top/coverage/all.profdata")

	"llvm-profdata-${LLVM_VERSION:?}" merge "$top"/coverage/*.profraw -o "$top/coverage/all.profdata"
	"llvm-cov-$LLVM_VERSION" report "${inputs[@]}" -show-region-summary=false "${sources[@]}"
	"llvm-cov-$LLVM_VERSION" show "${inputs[@]}" -show-branches=count "${sources[@]}" >"$top/coverage/lines.txt"
	echo "Each line's count is in $top/coverage/lines.txt"
}

lister=asan
case $mode in
short | neon) ;;
long)
	seconds=$1
	shift
	;;
coverage)
	lister=coverage
	rm -f "$top"/coverage/*.profraw
	;;
*)
	echo "run.sh: unknown mode '$mode'" >&2
	exit 2
	;;
esac
targets=("$@")
(($#)) || mapfile -t targets < <(LLVM_PROFILE_FILE=/dev/null "$top/$lister/fuzzer" --list)

for target in "${targets[@]}"; do
	# These run no codec.
	[[ $mode != neon || ! $target =~ ^(container|system)$ ]] || continue
	corpus=$top/corpus/$target
	log=$top/$target-$mode.log
	: >"$log"
	if "run_$mode"; then
		tap_result 0 "$target: $(awk '/number_of_executed_units|^replayed / { print $2; exit }' "$log") inputs"
	else
		tail -n 50 "$log" | tap_comment
		tap_result 1 "$target: see $log"
	fi
done
[[ $mode != coverage ]] || report_coverage
tap_done
