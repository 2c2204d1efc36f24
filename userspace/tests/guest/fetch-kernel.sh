#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: fetch-kernel.sh 6.1|6.12|newest|6.12-rt|6.12-arm64|6.12-arm64-16k|6.12-armmp
#                        |6.1-arm64|newest-arm64
#
# Unpack the current release of a stock Debian kernel into the cache, unless it
# is there, and print its directory. That holds:
#
#   release   a file with the kernel's "uname -r"
#   vmlinuz   the image; for x86 also vmlinux, the same uncompressed
#   build     the headers, for make -C
#   source    the source tree, from 6.12 on
#   root      the packages' files, with the modules in root/lib/modules
#
# With "-no-source" after its name, a kernel for x86 comes without the source.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/common.sh"

# dependency PACKAGE PATTERN: the first dependency whose name matches.
dependency()
{
	apt-cache depends "$1" | sed -n 's/^ *|\?Depends: //p' | grep -E -- "$2" | sed -n 1p ||
		die "$1 depends on no package like $2"
}

# The compiler and build tools of a later Debian need its C library. Replace each
# program with a script that runs it through that library's loader.
wrap_programs()
{
	local root=$1 libs=$1/usr/lib/x86_64-linux-gnu program

	while read -r program; do
		readelf -l "$program" 2>/dev/null | grep INTERP >/dev/null || continue
		mv "$program" "$program.elf"
		cat >"$program" <<-END
			#!/bin/sh
			exec '$libs/ld-linux-x86-64.so.2' --library-path '$libs' --argv0 "\$0" '$program.elf' "\$@"
		END
		chmod +x "$program"
	done < <(find "$root"/usr/{bin,libexec,lib/linux-kbuild-*} -type f -executable | sort)
}

unpack_toolchain()
{
	local root=$1 headers=$2 kbuild=$3 compiler packages

	compiler=$(dependency "$headers" '^gcc-[0-9]+')
	compiler=${compiler%%:*}
	compiler=${compiler%-for-host}${cross:+-${cross%-}}
	mapfile -t packages < <(apt-get -s -t "$suite" -o APT::Architecture=amd64 install "$compiler" "$kbuild" |
		sed -n 's/^Inst \([^ ]*\) (\([^ ]*\) .*/\1=\2/p')
	unpack_packages "$root" -o APT::Architecture=amd64 "${packages[@]}"
	wrap_programs "$root"
	cat >>"$root/usr/src/$headers/.kernelvariables" <<-END
		override CROSS_COMPILE = $root/usr/bin/${cross:-x86_64-linux-gnu-}
		PAHOLE = $root/usr/bin/pahole
	END
}

unpack_source()
{
	local dir=$1 release=$2 version=$3 package native

	# Other flavours share the source, if it is of their release.
	if [[ $series == *-* ]]; then
		native=$("$guest_dir/fetch-kernel.sh" "${series%%-*}")
		if [[ $(<"$native/release") == "${release%-"${series#*-}"*}-amd64" ]]; then
			ln -sr "$native/source" "$dir/source"
			return
		fi
	fi
	package=linux-source-$(grep -oE '^[0-9]+\.[0-9]+' <<<"$release")
	unpack_packages "$dir/root" "$package=$version"
	mkdir "$dir/source"
	xz -dc -T0 "$dir/root/usr/src/$package.tar.xz" |
		tar -x -C "$dir/source" --strip-components=1 --no-same-owner
	rm "$dir/root/usr/src/$package.tar.xz"
}

# Emulating the image's own decompressor would take a third of each boot.
uncompress_image()
{
	local image=$1 sectors offset length tool=xz

	sectors=$(od -An -tu1 -j $((0x1f1)) -N1 "$image")
	read -r offset length < <(od -An -tu4 -j $((0x248)) -N8 "$image")
	offset=$(((sectors + 1) * 512 + offset))
	[[ $(od -An -tx1 -j "$offset" -N1 "$image") == *fd ]] || tool=zstd
	# The payload ends with four bytes of size.
	dd if="$image" iflag=skip_bytes,count_bytes bs=1M skip="$offset" \
		count=$((length - 4)) status=none | "$tool" -dc
}

fetch()
{
	local dir=$1 root=$1/root headers release kbuild version image packages

	[[ $series != 6.12-* ]] || "$guest_dir/fetch-kernel.sh" 6.12 >/dev/null
	apt_arch=$arch private_apt "$dir/apt" "${suites[@]}"
	[[ $series != 6.12* ]] || grep -q -- -security "$dir/apt/sources.list" ||
		die "Linux 6.12 comes from Debian's security archive: add that to apt's sources"
	headers=$(dependency "$meta${suite:+/$suite}" '^linux-headers-[0-9]')
	release=${headers#linux-headers-}
	kbuild=$(dependency "$headers" '^linux-kbuild-')
	version=$(apt-cache show --no-all-versions "$headers" | sed -n 's/^Version: //p')
	say "Fetching Debian's Linux $release into $dir"

	# Later kernels come in several packages, each named for the release.
	mapfile -t packages < <(apt-cache depends "linux-image-$release" |
		sed -n 's/^ *Depends: //p' | grep -F -- "$release")
	packages+=("linux-image-$release" "$headers" "$(dependency "$headers" -common)")
	mkdir -p "$root/usr/lib"
	ln -s usr/lib "$root/lib"
	unpack_packages "$root" "${packages[@]}"
	if [[ $suite ]]; then
		unpack_toolchain "$root" "$headers" "$kbuild"
	else
		unpack_packages "$root" "$kbuild:amd64=$version"
	fi
	[[ -z $cross || $suite ]] ||
		echo "override CROSS_COMPILE = $cross" >>"$root/usr/src/$headers/.kernelvariables"
	[[ ${series%%-*} == 6.1 || $name == *-no-source ]] || unpack_source "$dir" "$release" "$version"

	ln -s "root/usr/src/$headers" "$dir/build"
	sed -i -E "s|([ =])/usr/src/|\1$root/usr/src/|" "$dir/build/Makefile"
	# With this file, every module would get type information that no test reads.
	rm -f "$dir/build/vmlinux"
	image=$(find "$root/boot" "$root/usr/lib/modules" -type f -name 'vmlinuz*' 2>/dev/null | sed -n 1p || :)
	ln -sr "$image" "$dir/vmlinuz"
	[[ $cross ]] || uncompress_image "$image" >"$dir/vmlinux"
	depmod -b "$root" "$release"
	echo "$release" >"$dir/release"
	rm -r "$dir/apt"
}

# The meta-packages follow Debian's point releases.
name=${1-}
series=${name%-no-source}
suite=
suites=(bookworm bookworm-security)
choose_machine "$series"
case $series in
6.1 | 6.1-arm64) meta=linux-headers-$arch ;;
6.12 | 6.12-rt) meta=linux-headers-$series-amd64 ;;
6.12-arm64 | 6.12-arm64-16k | 6.12-armmp) meta=linux-headers-$series ;;
newest | newest-arm64)
	meta=linux-headers-$arch
	suite=trixie-backports
	suites=(trixie "$suite")
	;;
*) die "unknown kernel '$series'; choose 6.1, 6.12 or newest, perhaps with -arm64, or 6.12-rt, 6.12-arm64-16k or 6.12-armmp" ;;
esac

# A cache may outlive the system that filled it, so this is not left to fetch().
tools=(debian-archive-keyring kmod xz-utils zstd binutils libelf1)
[[ $suite ]] || tools+=("gcc-12${cross:+-${cross%-}}")
[[ -z $cross ]] || tools+=("binutils-${cross%-}")
"$guest_dir/install-packages.sh" "${tools[@]}"

cached "linux-$name" fetch
echo "$cache/linux-$name"
