#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Puts zdense's modules under DKMS, and takes them out again.
set -eu

version=@VERSION@
prefix=@PREFIX@
hooks='/etc/kernel/postinst.d/build-zdense /etc/kernel/header_postinst.d/build-zdense'
PATH=$PATH:/usr/sbin:/sbin

usage()
{
	cat <<-END
		Usage: zdense-modules add | build [KERNEL]... | remove
		  add     register the source with DKMS, also for future kernels
		  build   build and install what is missing, by default for every kernel
		          that has headers
		  remove  undo both, which restores the stock zram driver
		None of them loads a module or changes your swap.
	END
}

say()
{
	echo "zdense-modules: $*" >&2
}

die()
{
	say "$@"
	exit 1
}

is_added()
{
	[ -L "/var/lib/dkms/$1/$version/source" ]
}

add()
{
	for module in zdense zdense-zram; do
		is_added $module || dkms add --sourcetree "$prefix/src" -m $module -v $version
	done
	[ -d /etc/kernel/postinst.d ] || return 0
	for hook in $hooks; do
		mkdir -p "${hook%/*}"
		ln -sfn "$prefix/lib/zdense/kernel-hook" "$hook"
	done
}

# install_module MODULE KERNEL
install_module()
{
	for link in "/var/lib/dkms/$1/kernel-$2-"*; do
		[ "$(readlink "$link")" != "$version/$2/${link##*-}" ] || return 0
	done
	dkms install -m "$1" -v $version -k "$2" && return
	# This is DKMS's status for a module that the kernel does not need.
	[ $? -ne 77 ] || return 0
	tail -n 3 "/var/lib/dkms/$1/$version/build/make.log" >&2
	return 1
}

build_for()
{
	if [ ! -e "/lib/modules/$1/build/Makefile" ]; then
		say "Linux $1 has no headers: install linux-headers-$1"
		return 1
	fi
	if ! install_module zdense "$1"; then
		say "Linux $1 is left without zdense; its swap will use a stock algorithm"
		return 1
	fi
	grep -qs '^CONFIG_ZRAM_BACKEND_' "/lib/modules/$1/build/.config" || return 0
	install_module zdense-zram "$1" && return
	say "Linux $1 keeps its stock zram driver, so there only zswap can use zdense"
	return 1
}

build()
{
	is_added zdense || die "the source is not registered: run 'zdense-modules add'"
	if [ $# -eq 0 ]; then
		for headers in /lib/modules/*/build; do
			[ ! -e "$headers" ] || set -- "$@" "$(basename "${headers%/build}")"
		done
		[ $# -gt 0 ] || set -- "$(uname -r)"
	fi
	status=0
	for kernel; do
		build_for "$kernel" || status=1
	done
	return $status
}

# Every version goes, since "make install" may have put a new one over an old one.
remove()
{
	for module in zdense-zram zdense; do
		for source in /var/lib/dkms/"$module"/*/source; do
			[ -L "$source" ] || continue
			old=$(basename "${source%/source}")
			[ "$(readlink "$source")" = "$prefix/src/$module-$old" ] ||
				die "$module $old was installed from $(readlink "$source"); remove it from there"
			dkms remove -m $module -v "$old" --all
		done
	done
	for hook in $hooks; do
		[ ! -L "$hook" ] || rm "$hook"
	done
	rm -f /run/modprobe.d/zdense-stock-zram.conf
}

case $#:${1-} in
1:-h | 1:--help)
	usage
	exit
	;;
1:add | 1:remove | *:build) ;;
*)
	usage >&2
	exit 2
	;;
esac
[ "$(id -u)" -eq 0 ] || die "only root may do this; use sudo"
command -v dkms >/dev/null || die "DKMS is missing: install the dkms package"
"$@"
