#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run.sh BUILD PAGE_KIB PAGES FUNCTIONS ALGORITHMS FILE...
# Count the instructions that BUILD/libzdense.a, which is for arm64, takes for PAGES
# pages of each file, beside Debian 12's zstd and lz4 for that processor. A table
# for the manual is left in BUILD/table.rst.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../../tests/guest/common.sh"

(($# >= 6)) || die "usage: BUILD PAGE_KIB PAGES FUNCTIONS ALGORITHMS FILE..."
here=$(dirname "$0")
build=$1 page_kib=$2 pages=$3 functions=$4 algorithms=$5
shift 5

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

# Debian 13's qemu-user is linked statically and takes no plugins, so this is Debian
# 12's on either release, with its own libraries.
root=$("$here/../corpus/unpack-root.sh" qemu-user amd64 qemu-user)
libs=$root/usr/lib/x86_64-linux-gnu
qemu=("$libs/ld-linux-x86-64.so.2" --library-path "$libs" "$root/usr/bin/qemu-aarch64")

gcc "${flags[@]}" -shared -fPIC "$here/plugin.c" -o "$build/plugin.so"
aarch64-linux-gnu-gcc "${flags[@]}" -static -DPAGE=$((page_kib * 1024)) \
	-I"$top_dir/include" -I"$peers/include" \
	"$here/code-pages.c" "$build/libzdense.a" "$peers"/lib/aarch64-linux-gnu/lib{zstd,lz4}.a \
	-o "$build/code-pages"

# The model has only Armv8.0, so the C library picks its plainest functions.
"${qemu[@]}" -cpu cortex-a53 -plugin "$build/plugin.so" "$build/code-pages" \
	"$pages" "zstd,lz4,${algorithms// /,}" "$@" >"$build/counts"
"$here/report.py" "$build/code-pages" "$functions" "$page_kib" "$build/table.rst" <"$build/counts"
