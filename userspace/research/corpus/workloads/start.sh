#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: start.sh WORKLOAD [DIVISOR]
#
# Runs in the sandbox. A workload is a function named run_WORKLOAD that does its
# work, prints "ready" and then waits on standard input with its memory intact.
# Those that run on an emulated arm64 divide their work by DIVISOR.
set -eu
shopt -s globstar
divisor=${2:-1}

# Even the shell's own variables stay out of the programs' memory.
bare()
{
	env -i "$@"
}

exec 3<&0
ready()
{
	echo ready
	read -r <&3
}

# Pass a program's messages on, and be ready once one of them matches.
ready_after()
{
	sed -u "/$1/a ready"
}

# Print one line in every DIVISOR of a compressed file.
divided_lines()
{
	zcat "$1" | sed -n "1~${divisor}p"
}

await_socket()
{
	until [ -S "$1" ]; do
		kill -0 $!
		sleep 0.1
	done
}

for family in interpreters servers compilers desktop graphical numeric files machines; do
	# shellcheck source=/dev/null
	. "/recipe/$family.sh"
done
"run_${1//-/_}"
