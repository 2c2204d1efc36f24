#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: build-objects.sh DIR
#
# Have Kbuild compile for Debian's Linux 6.12: the library, of which DIR/module
# has a copy; the kernel's own compressors, with zram's backends; and the stand-in
# for the rest of the kernel. Join them as DIR/kernel.o, for a program to link;
# DIR/release names the kernel.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../../tests/guest/common.sh"

here=$(dirname "$(realpath "$0")")
out=$(realpath "$1")
stock=$("$guest_dir/fetch-kernel.sh" 6.12)

# These keep their own Makefiles, and so their flags.
compressors=(lib/zstd/zstd_{common,compress,decompress}.o lib/lz4/lz4_{compress,decompress}.o
	lib/lzo/lzo_{compress,decompress}.o)
helpers=(lib/xxhash.c arch/x86/lib/{memcpy_64,memmove_64,memset_64,hweight}.S)

# kbuild DIR TARGET...
kbuild()
{
	env -u MAKEFLAGS -u CC -u CFLAGS -u LDFLAGS \
		make -s -j"$(nproc)" -C "$stock/build" M="$1" "${@:2}"
}

build_libraries()
{
	local objects=("${helpers[@]/%.?/.o}")

	say "Compiling the kernel's zstd, lz4 and lzo; only the first time"
	(cd "$stock/source" && cp -r --parents lib/{zstd,lz4,lzo} "${helpers[@]}" "$1")
	printf '%s\n' 'obj-m := helpers.o lib/zstd/ lib/lz4/ lib/lzo/' \
		"helpers-y := ${objects[*]}" >"$1/Kbuild"
	kbuild "$1" CONFIG_DEBUG_INFO= CONFIG_{ZSTD,LZ4,LZO}_{,DE}COMPRESS=m CONFIG_ZSTD_COMMON=m \
		helpers.o "${compressors[@]}"
	(cd "$1" && ld -r helpers.o "${compressors[@]}" -o libraries.o)
}

# The name changes with all that goes into them.
libraries=kernel-libraries-$({ cat "$stock/release" && declare -f build_libraries &&
	echo "${compressors[@]}" "${helpers[@]}"; } | cksum | cut -d' ' -f1)
cached "$libraries" build_libraries

# Kbuild prefers this file to a Makefile, so the project's own gives way to ours.
[[ ! -e $out/module/Kbuild ]] || mv "$out/module/Kbuild" "$out/module/zdense.mk"
cp -u "$here"/kernel/* "$here/backend.h" "$out/module"
cp -u "$stock"/source/drivers/block/zram/{zcomp.h,backend_{lz4,lzorle,zstd}.[ch]} "$out/module"
kbuild "$out/module" zdense.o stand_in.o boot.o thunks.o

ld -r -z noexecstack -T "$here/sections.lds" "$out"/module/{zdense,stand_in,boot,thunks}.o \
	"$cache/$libraries/libraries.o" -o "$out/joined.o"
# Any other function would come from the C library, and not be the kernel's.
missing=$(nm -uj "$out/joined.o" | grep -vxE 'backend_(alloc|free)|kernel_code_failed') &&
	die "the kernel's objects need a stand-in for:" "${missing//$'\n'/ }"
# The program keeps the C library's memcpy(), and these objects the kernel's.
objcopy --wildcard --keep-global-symbol={'zdense_*','zd_*','backend_*',kernel_boot} \
	"$out/joined.o" "$out/new.o"
cmp -s "$out/new.o" "$out/kernel.o" || cp "$out/new.o" "$out/kernel.o"
cp "$stock/release" "$out"
