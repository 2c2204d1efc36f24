#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-route.sh BUILD KERNEL [OPTION]...
# Run route_test in a small guest, and print its TAP. The options
# are the kselftest harness's, such as "-t full_pool".
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"

(($# >= 2)) || die "usage: BUILD KERNEL [OPTION]..."
build=$1 kernel=$2
shift 2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# Without zramdense.ko, no device stands behind the disk.
mkdir "$work/modules"
cp "$build/guest/$kernel/zdense.ko" "$work/modules"
truncate -s 64M "$work/swap"
truncate -s 1M "$work/file"

# A guest this small starts without huge pages, which a real machine has.
set_up="echo always >/sys/kernel/mm/transparent_hugepage/enabled"
set_up+=" && mkswap /dev/vda && swapon /dev/vda && zdense enable -a zdense --route zswap"

# Vector code is slow to emulate.
"$guest_dir/run.sh" -s -k "$kernel" -b "$work/modules" -m 112 -C Nehalem -t 7200 \
	-d "$work/swap" -d "$work/file" -p "$build/zdense" -p "$build/selftests/route_test" \
	sh -c "($set_up) >log 2>&1 || { cat log; exit 1; }; exec route_test \"\$@\"" - "$@"
