#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-route.sh BUILD KERNEL zswap-zram|zswap [OPTION]...
# Run route_test in a small guest with the stock zram, and print its TAP. The options
# are the kselftest harness's, such as "-t full_pool".
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"

(($# >= 3)) || die "usage: BUILD KERNEL zswap-zram|zswap [OPTION]..."
build=$1 kernel=$2 route=$3
shift 3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# Without our zram.ko, the guest has the stock one.
mkdir "$work/modules"
cp "$build/guest/$kernel/zdense.ko" "$work/modules"
truncate -s 64M "$work/swap"
truncate -s 1M "$work/file"

# A guest this small starts without huge pages, which a real machine has.
set_up="echo always >/sys/kernel/mm/transparent_hugepage/enabled"
if [[ $route == zswap ]]; then
	set_up+=" && mkswap /dev/vda && swapon /dev/vda && zdense enable -a zdense --route zswap"
else
	set_up+=" && zdense enable -a zdense --route zswap-zram --size 150%"
fi

# Vector code is slow to emulate.
"$guest_dir/run.sh" -s -k "$kernel" -b "$work/modules" -m 112 -C Nehalem -t 7200 \
	-d "$work/swap" -d "$work/file" -p "$build/zdense" -p "$build/selftests/route_test" \
	sh -c "($set_up) >log 2>&1 || { cat log; exit 1; }; exec route_test \"\$@\"" - "$@"
