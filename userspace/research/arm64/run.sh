#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run.sh BUILD PAGES FUNCTIONS ALGORITHMS FILE...
# Count the instructions that BUILD/libzdense.a, which is for arm64, takes for PAGES
# pages of each file, beside Debian 12's zstd and lz4 for that processor.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../../tests/guest/common.sh"

(($# >= 5)) || die "usage: BUILD PAGES FUNCTIONS ALGORITHMS FILE..."
here=$(dirname "$0")
build=$1 pages=$2 functions=$3 algorithms=$4
shift 4

# shellcheck disable=SC2317,SC2329 # cached() calls it
fetch_peers()
{
	apt_arch=arm64 private_apt "$1/apt" bookworm
	unpack_packages "$1" libzstd-dev liblz4-dev
	rm -r "$1/apt"
}

cached peers-arm64 fetch_peers
peers=$cache/peers-arm64/usr
flags=(-O2 -Wall -Wextra -Wno-unused-parameter -D_GNU_SOURCE)
qemu_major=$(qemu-aarch64 --version | sed -n '1s/.*version \([0-9]*\).*/\1/p')

gcc "${flags[@]}" -shared -fPIC -DQEMU_MAJOR="$qemu_major" "$here/plugin.c" -o "$build/plugin.so"
aarch64-linux-gnu-gcc "${flags[@]}" -static -I"$top_dir/include" -I"$peers/include" \
	"$here/code-pages.c" "$build/libzdense.a" "$peers"/lib/aarch64-linux-gnu/lib{zstd,lz4}.a \
	-o "$build/code-pages"

# The model has only Armv8.0, so the C library picks its plainest functions.
qemu-aarch64 -cpu cortex-a53 -plugin "$build/plugin.so" "$build/code-pages" \
	"$pages" "zstd,lz4,${algorithms// /,}" "$@" >"$build/counts"
"$here/report.py" "$build/code-pages" "$functions" <"$build/counts"
