#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: unpack-root.sh NAME ARCH PACKAGE...
#
# Unpack Debian 12's packages and their dependencies into the cache's directory
# NAME, and print the root's path. No maintainer script runs and the host's
# package database is not touched, so no service starts.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../../tests/guest/common.sh"

name=$1 arch=$2
shift 2
packages=("$@")

# The little that is needed of what the maintainer scripts would have done.
configure()
{
	local root=$1 library

	echo 'user:x:1000:1000::/tmp:/bin/bash' >"$root/etc/passwd"
	echo 'user:x:1000:' >"$root/etc/group"
	echo '127.0.0.1 localhost corpus' >"$root/etc/hosts"
	ln -sf bash "$root/usr/bin/sh"
	ln -sf which.debianutils "$root/usr/bin/which"
	[[ ! -d $root/etc/R ]] || cp "$root/usr/lib/R/etc/Renviron.ucf" "$root/etc/R/Renviron"
	for library in "$root"/usr/lib/*/{blas,lapack}/*.so.3; do
		[[ ! -e $library ]] || ln -sfr "$library" "${library%/*}/.."
	done
	[[ ! -e $root/usr/bin/Xvfb ]] || configure_desktop "$root"
}

configure_desktop()
{
	local root=$1 folder

	[[ ! -d $root/etc/libreoffice ]] ||
		cp -r "$root/usr/lib/libreoffice/share/.registry/." "$root/etc/libreoffice/registry"
	# With no HOME, Qt takes the root for it.
	for folder in .cache .config .local; do
		ln -s tmp "$root/$folder"
	done
	"$(dirname "$0")/sandbox.sh" "$root" /bin/bash /recipe/build-caches.sh
}

unpack()
{
	local dir=$1 root=$1/root merged closure

	say "Unpacking Debian's $arch packages into $dir"
	mkdir -p "$root"/{dev,proc,sys,tmp,recipe,etc}
	for merged in bin sbin lib lib64; do
		mkdir -p "$root/usr/$merged"
		ln -s "usr/$merged" "$root/$merged"
	done
	private_apt "$dir/apt" bookworm bookworm-security
	echo "APT::Architecture \"$arch\"; APT::Architectures { \"$arch\"; };" >>"$APT_CONFIG"
	apt-get -qq --error-on=any update
	closure=$(apt-get --simulate install "${packages[@]}" | awk '$1 == "Inst" { print $2 }')
	# shellcheck disable=SC2086 # a list of names
	unpack_packages "$root" $closure
	configure "$root"
	rm -r "$dir/apt"
	echo "${packages[*]}" >"$dir/packages"
}

cmp -s "$cache/$name/packages" <(echo "${packages[*]}") || rm -f "$cache/$name/.complete"
cached "$name" unpack
echo "$cache/$name/root"
