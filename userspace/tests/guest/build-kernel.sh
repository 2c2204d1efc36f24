#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: build-kernel.sh NAME SERIES ARCH OUT CONFIG...
#
# Build a small kernel from Debian's source with zdense in its tree, and copy
# vmlinux and any modules to the directory OUT. Only the options in the CONFIG
# files are on. The objects stay in the cache under NAME, so that the next build,
# from any checkout, compiles only what differs. With LLVM=-VERSION in the
# environment, Clang of that version builds it, as it must for arm64. The name of OUT
# then tells run.sh the processor; see choose_machine().
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/common.sh"

(($# >= 5)) || die "usage: NAME SERIES ARCH OUT CONFIG..."
name=$1
arch=$3
out=$4
stock=$("$guest_dir/fetch-kernel.sh" "$2")
shift 4
dir=$cache/build-$name
log=$dir/make.log

# Hard links will do: add-to-kernel.sh replaces the files that it changes.
link_source()
{
	say "Building the $name kernel; the first time takes several minutes"
	cp -al "$stock/source" "$1/source"
	mkdir "$1/objects"
}

kernel_make()
{
	env -u MAKEFLAGS -u CC -u CFLAGS -u LDFLAGS \
		make -s -C "$dir/source" O="$dir/objects" ARCH="$arch" -j"$(nproc)" "$@" >"$log" 2>&1 || {
		tail -n 40 "$log" >&2
		die "the $name kernel does not build"
	}
}

# All that goes into the kernel, in short.
inputs=$({
	cat "$0" "$stock/release" "$@"
	cd "$top_dir"
	find Kbuild include module kunit -type f -print0 | sort -z | xargs -0 sha256sum
} | sha256sum)
[[ ! -f $out/inputs || $(<"$out/inputs") != "$inputs" ]] || exit 0

"$guest_dir/install-packages.sh" gcc make flex bison bc patch libelf-dev \
	${LLVM:+"clang$LLVM" "lld$LLVM" "llvm$LLVM"}
cached "build-$name" link_source
exec 9>"$dir.lock"
flock 9
"$top_dir/module/add-to-kernel.sh" "$dir/source" >/dev/null

cat "$@" >"$dir/wanted.config"
if ! cmp -s "$dir/wanted.config" "$dir/applied.config"; then
	kernel_make KCONFIG_ALLCONFIG="$dir/wanted.config" allnoconfig
	if grep ^CONFIG_ "$dir/wanted.config" | grep -vxFf "$dir/objects/.config" >&2; then
		die "the options above could not be set"
	fi
	cp "$dir/wanted.config" "$dir/applied.config"
fi

targets=(vmlinux)
[[ $arch != arm64 ]] || targets+=(Image)
! grep -q ^CONFIG_MODULES=y "$dir/objects/.config" || targets+=(modules)
kernel_make "${targets[@]}"
log_lacks "$log" 'zdense.*warning|warning.*zdense' || die "zdense builds with warnings"

rm -rf "$out"
mkdir -p "$out"
cp "$dir/objects/vmlinux" "$out"
cp "$dir/objects/include/config/kernel.release" "$out/release"
[[ $arch != arm64 ]] || cp "$dir/objects/arch/arm64/boot/Image" "$out/vmlinuz"
[[ ${targets[-1]} != modules ]] || kernel_make INSTALL_MOD_PATH="$(realpath "$out")/root" modules_install
echo "$inputs" >"$out/inputs"
