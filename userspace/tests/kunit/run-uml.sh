#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-uml.sh VMLINUX [SUITE_PATTERN]
# Run the KUnit suites in a User Mode Linux kernel, and print flat TAP.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"
# shellcheck source=userspace/tests/tap.sh
. "$top_dir/userspace/tests/tap.sh"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
log=$work/log

# UML signals its whole process group when it halts, so it gets one of its own.
TMPDIR=$work setsid -w timeout 1800 "$1" mem=256M console=tty uml_dir="$work" kunit.enable=1 \
	kunit_shutdown=halt "kunit.filter_glob=${2:-zdense*}" </dev/null >"$log" 2>&1 || :

# KTAP nests by indentation, and a parent's result follows those of its children.
# Only the leaves count, unless a parent fails. Each line that this leaves is a
# status and a name, or a comment.
tr -d '\r' <"$log" | awk '
	{ match($0, /^ */); depth = RLENGTH / 4; line = substr($0, RLENGTH + 1) }
	line ~ /^# Subtest: / { parent[depth] = substr(line, 12); next }
	depth == 0 && line ~ /^1\.\./ { suites = substr(line, 4) + 0; next }
	line ~ /^(not )?ok / {
		failed = line ~ /^not/
		if (depth == 0)
			finished++
		if (failed || depth >= last_depth) {
			sub(/^(not )?ok [0-9]+ /, "", line)
			for (i = depth; i > 0; i--)
				line = parent[i] "." line
			print failed, line
		}
		last_depth = depth
		next
	}
	suites && line !~ /^(KTAP|1\.\.|# .*pass:|# module:|$)/ { print "# " line }
	END {
		if (!suites || finished != suites)
			print 1, "the kernel stopped before the last suite ended"
	}' >"$work/results"

while read -r status text; do
	if [[ $status == '#' ]]; then
		echo "# $text"
	else
		tap_result "$status" "$text"
	fi
done <"$work/results"
tap_done
log_lacks "$log" "$kernel_trouble" || die "the kernel reported the trouble above"
