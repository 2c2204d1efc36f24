#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Puts zdense's modules under DKMS, and takes them out again.
set -eu

version=@VERSION@
prefix=@PREFIX@
debian_hooks='/etc/kernel/postinst.d/build-zdense /etc/kernel/header_postinst.d/build-zdense'
install_hook=/etc/kernel/install.d/41-zdense.install
pacman_hook=/etc/pacman.d/hooks/72-zdense.hook
PATH=$PATH:/usr/sbin:/sbin

usage()
{
	cat <<-END
		Usage: zdense-modules add | build [KERNEL]... | refresh [KERNEL]... | remove
		  add      register the source with DKMS, also for future kernels
		  build    build and install what is missing, by default for every kernel
		           that has headers
		  refresh  the same for package managers: it never fails, and does not say
		           again what it has left out
		  remove   undo all that, which restores the stock zram driver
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

# is_like ID: is this that distribution, or derived from it?
is_like()
{
	grep -qsE "^ID(_LIKE)?=(.*[\"' ])?$1([\"' ]|\$)" /etc/os-release
}

# Show what DKMS says only if it fails.
quiet_dkms()
{
	# Under Secure Boot, Ubuntu's asks for a password to enrol its key with.
	if [ -t 0 ] && [ -z "${DPKG_MAINTSCRIPT_PACKAGE-}" ] && is_like ubuntu &&
		mokutil --sb-state 2>/dev/null | grep -q enabled; then
		dkms "$@"
		return
	fi
	output=$(dkms "$@" 2>&1) && return
	printf '%s\n' "$output" >&2
	return 1
}

is_added()
{
	[ -L "/var/lib/dkms/$1/$version/source" ]
}

# link_hook FILE LINK: unless the administrator has masked that name.
link_hook()
{
	[ "$(readlink "$2")" != /dev/null ] || return 0
	mkdir -p "${2%/*}"
	ln -sfn "$prefix/$1" "$2"
}

add()
{
	for module in zdense zdense-zram; do
		is_added $module || quiet_dkms add --sourcetree "$prefix/src" -m $module -v $version
	done
	# A hook in /etc takes the place of one of its name in /usr, so none runs twice.
	if is_like fedora || is_like rhel; then
		link_hook lib/kernel/install.d/41-zdense.install $install_hook
	elif is_like arch; then
		[ "$prefix" = /usr ] || link_hook share/libalpm/hooks/72-zdense.hook $pacman_hook
	elif [ -d /etc/kernel/postinst.d ]; then
		for hook in $debian_hooks; do
			link_hook lib/zdense/kernel-hook "$hook"
		done
	fi
}

# is_installed MODULE KERNEL: if so, "built" is DKMS's directory for that build.
is_installed()
{
	for built in "/var/lib/dkms/$1/kernel-$2-"*; do
		[ "$(readlink "$built")" != "$version/$2/${built##*-}" ] || return 0
	done
	return 1
}

# install_module MODULE KERNEL
install_module()
{
	! is_installed "$1" "$2" || return 0
	echo "Building $1 $version for Linux $2"
	quiet_dkms install -m "$1" -v $version -k "$2" && return
	tail -n 3 "/var/lib/dkms/$1/$version/build/make.log" >&2
	return 1
}

# leave_out KERNEL TEXT: say what the kernel goes without. The record of having
# said so lies with zdense's build, and so goes when that does.
leave_out()
{
	if is_installed zdense "$1"; then
		[ "$action" != refresh ] || [ "$(cat "$built/left-out" 2>/dev/null)" != "$2" ] || return 0
		echo "$2" >"$built/left-out"
	fi
	say "Linux $1 $2"
}

headers_package()
{
	if is_like fedora || is_like rhel; then
		echo "kernel-devel-$1"
	elif is_like arch; then
		echo "$(cat "/lib/modules/$1/pkgbase" 2>/dev/null || echo linux)-headers"
	elif is_like suse; then
		echo "kernel-${1##*-}-devel"
	else
		echo "linux-headers-$1"
	fi
}

# has_source KERNEL: if not, "found" says why. A source of another version is
# recorded in "wrong-source", which zdense status quotes.
has_source()
{
	result=0
	found=$("$prefix/src/zdense-zram-$version/find-source" "/lib/modules/$1/build" 2>&1) || result=$?
	if is_installed zdense "$1"; then
		rm -f "$built/wrong-source"
		[ $result -ne 3 ] || echo "$found" >"$built/wrong-source"
	fi
	return $result
}

build_for()
{
	kdir=/lib/modules/$1/build
	stock='keeps its stock zram driver'
	instead='zdense works there through zramdense and zswap'

	if [ ! -e "$kdir/Makefile" ]; then
		say "Linux $1 has no headers: install $(headers_package "$1")"
		return 1
	fi
	if ! install_module zdense "$1"; then
		say "Linux $1 is left without zdense; its swap will use a stock algorithm"
		return 1
	fi
	! is_installed zdense-zram "$1" || return 0
	if ! grep -qs '^CONFIG_ZSMALLOC=' "$kdir/.config"; then
		leave_out "$1" "has no zsmalloc, which zram and zramdense need; zdense works there through zswap"
	elif ! grep -q '^CONFIG_ZRAM=' "$kdir/.config"; then
		leave_out "$1" "has no zram driver to rebuild; $instead"
	elif ! grep -q '^CONFIG_ZRAM_BACKEND_' "$kdir/.config"; then
		leave_out "$1" "$stock, which takes zdense as it is"
	elif ! grep -q '^CONFIG_ZRAM=m' "$kdir/.config"; then
		leave_out "$1" "$stock, which is built in; $instead"
	elif ! has_source "$1"; then
		leave_out "$1" "$stock, as $found; $instead"
	else
		! is_installed zdense "$1" || rm -f "$built/left-out"
		install_module zdense-zram "$1" && return
		say "Linux $1 $stock, as the build failed; $instead"
		return 1
	fi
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

# A failed build has been explained, and must not block other packages.
refresh()
{
	(build "$@") || true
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
			quiet_dkms remove -m $module -v "$old" --all
		done
	done
	for hook in $debian_hooks $install_hook $pacman_hook; do
		case $(readlink "$hook") in "$prefix"/*) rm "$hook" ;; esac
	done
	rm -f /run/modprobe.d/zdense-stock-zram.conf
}

case $#:${1-} in
1:-h | 1:--help)
	usage
	exit
	;;
1:add | 1:remove | *:build | *:refresh) ;;
*)
	usage >&2
	exit 2
	;;
esac
[ "$(id -u)" -eq 0 ] || die "only root may do this; use sudo"
command -v dkms >/dev/null || die "DKMS is missing: install the dkms package"
action=$1
"$@"
