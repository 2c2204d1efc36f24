#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: unpack-root.sh DIR ARCH PACKAGE...
#
# Unpack Debian's packages and their dependencies into DIR/root. No maintainer
# script runs and the host's package database is not touched, so no service
# starts. A later call adds what is missing.
set -euo pipefail

dir=$1 arch=$2
shift 2
root=$dir/root

private_apt() {
	apt-get -qq -o Dir::State="$dir/apt" -o Dir::State::status=/dev/null \
		-o Dir::Cache="$dir/apt" -o Dir::Etc::Preferences="$dir/apt/pins" \
		-o APT::Architecture="$arch" -o APT::Architectures="$arch" \
		-o APT::Sandbox::User="$(id -un)" -o Acquire::Languages=none "$@"
}

mkdir -p "$dir"/apt/{lists,archives}/partial "$dir/unpacked" "$root"/{dev,proc,sys,tmp,recipe,etc}
for merged in bin sbin lib lib64; do
	mkdir -p "$root/usr/$merged"
	ln -sfn "usr/$merged" "$root/$merged"
done

if ! cmp -s "$dir/wanted" <(echo "$@"); then
	echo "corpus: fetching Debian's $arch packages into $dir"
	# Prefer Debian's own builds to those of any other source the host has.
	printf 'Package: *\nPin: release o=Debian\nPin-Priority: 900\n' >"$dir/apt/pins"
	private_apt update
	private_apt install --yes --download-only --no-install-recommends "$@"
	for deb in "$dir"/apt/archives/*.deb; do
		stamp=$dir/unpacked/${deb##*/}
		[ -e "$stamp" ] && continue
		dpkg-deb --fsys-tarfile "$deb" |
			tar -x -C "$root" --keep-directory-symlink --no-same-owner
		touch "$stamp"
	done
	private_apt clean
	echo "$@" >"$dir/wanted"
fi

# The little that the maintainer scripts would have done.
echo 'user:x:1000:1000::/tmp:/bin/bash' >"$root/etc/passwd"
echo 'user:x:1000:' >"$root/etc/group"
echo '127.0.0.1 localhost corpus' >"$root/etc/hosts"
ln -sf bash "$root/usr/bin/sh"
ln -sf which.debianutils "$root/usr/bin/which"
if [ -d "$root/etc/R" ]; then
	cp "$root/usr/lib/R/etc/Renviron.ucf" "$root/etc/R/Renviron"
fi
for library in "$root"/usr/lib/*/{blas,lapack}/*.so.3; do
	[ -e "$library" ] || continue
	ln -sfr "$library" "${library%/*}/.."
done
