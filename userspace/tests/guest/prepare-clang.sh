#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: LLVM=-VERSION prepare-clang.sh 6.1-arm64|6.12-arm64|newest-arm64
#
# Debian's headers are configured for GCC. Prepare a tree with the same options for
# Clang in the cache, unless it is there, and print its directory. That holds "build"
# and "source", as fetch-kernel.sh's does. No kernel is built, so modules that are
# built against it cannot be loaded.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/common.sh"

[[ $# == 1 && $1 == *-arm64 && ${LLVM-} ]] || die "usage: LLVM=-VERSION prepare-clang.sh SERIES-arm64"
kernel=$1
stock=$("$guest_dir/fetch-kernel.sh" "$kernel")

# fetch-kernel.sh has no use for the source of 6.1. Most of it is drivers.
fetch_source()
{
	local dir=$1 package=linux-source-${kernel%-arm64}

	private_apt "$dir/apt" bookworm bookworm-security
	unpack_packages "$dir/root" "$package"
	mkdir "$dir/source"
	tar -xf "$dir/root/usr/src/$package.tar.xz" -C "$dir/source" --strip-components=1 \
		--no-same-owner --exclude='*/drivers/*.[ch]'
	rm -r "$dir"/{apt,root}
}

prepare()
{
	local dir=$1

	say "Preparing Linux $(<"$stock/release") for Clang in $dir"
	if [[ -e $stock/source ]]; then
		ln -sr "$stock/source" "$dir/source"
	else
		fetch_source "$dir"
	fi
	mkdir "$dir/build"
	cp "$stock"/build/{.config,Module.symvers} "$dir/build"
	"$dir/source/scripts/config" --file "$dir/build/.config" -e DEBUG_INFO_NONE \
		-d DEBUG_INFO_DWARF_TOOLCHAIN_DEFAULT -d DEBUG_INFO_BTF -d RUST
	env -u MAKEFLAGS -u CC -u CFLAGS -u LDFLAGS make -s -C "$dir/source" O="$dir/build" \
		ARCH=arm64 -j"$(nproc)" olddefconfig modules_prepare
	grep -q ^CONFIG_CC_IS_CLANG=y "$dir/build/.config" || die "the tree is not configured for Clang"
}

"$guest_dir/install-packages.sh" make flex bison bc libssl-dev libelf-dev {clang,lld,llvm}"$LLVM"
cached "clang$LLVM-$kernel" prepare
echo "$cache/clang$LLVM-$kernel"
