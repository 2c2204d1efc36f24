# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # start.sh sets the divisor
# Compilers, caught at work: each blocks on a full pipe as it writes its output.

hold_output()
{
	[ "$(head -c "$1" | wc -c)" -eq "$1" ]
	sleep 2
	ready
}

run_cc1plus()
{
	bare /usr/bin/g++ -std=c++20 -O2 -g -S -o - /recipe/log-report.cc |
		hold_output 600000
}

run_clang()
{
	# Its work cannot be divided, but most of it is the optimiser's.
	bare /usr/bin/clang++ -std=c++17 -O$((divisor > 1 ? 0 : 2)) -g -S -o - /recipe/simulation.cc |
		hold_output 100000
}

run_rustc()
{
	bare /usr/bin/rustc --crate-type=lib --edition=2018 --cap-lints=allow -g \
		--emit=mir=/dev/fd/1 /usr/share/cargo/registry/regex-syntax-*/src/lib.rs |
		hold_output 1000000
}

run_go_compile()
{
	local sources=(/usr/lib/go/src/go/types/*.go)

	mapfile -t sources < <(grep -L -e '^//go:build ignore' -e '^package types_test' \
		-e '"testing"' "${sources[@]}")
	bare /usr/lib/go/pkg/tool/*/compile -p go/types -S -o types.o "${sources[@]}" |
		hold_output 3000000
}
