#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: make-package.sh deb|rpm|arch VERSION DIR
# Build the packages of one kind in a copy of the source, and leave them in DIR.
set -euo pipefail

kind=$1
name=zdense-$2
out=$3
here=userspace/packaging
sources=(COPYING Documentation Kbuild Makefile README.md debian include kunit module userspace)
debian_libraries=(libbz2-dev liblz4-dev liblzo2-dev libzstd-dev zlib1g-dev)

# The variables of the calling make must not reach the package's build.
host_arch=${DEB_HOST_ARCH-}
make_options=${MAKEFLAGS-}
make_options=${make_options%% *}
unset MAKEFLAGS MAKELEVEL BUILD DEB_HOST_ARCH

die()
{
	echo "make $kind: $*" >&2
	exit 1
}

is_debian_family()
{
	[[ -e /etc/debian_version ]]
}

# need_debs PACKAGE...: install them where the tests would, and elsewhere name them.
need_debs()
{
	if userspace/tests/guest/need-debian.sh >/dev/null 2>&1; then
		userspace/tests/guest/install-packages.sh "$@"
	elif ! dpkg-checkbuilddeps -I -d "$(IFS=, && echo "$*")" /dev/null 2>/dev/null; then
		die "first run: sudo apt install $*"
	fi
}

# Make "work", with the source as an archive. rpmbuild cannot bear every
# character in a path, and makepkg's user may have no way into DIR.
make_work()
{
	work=$(mktemp -d "${TMPDIR:-/var/tmp}/zdense.XXXXXX")
	trap 'rm -rf "$work"' EXIT
	tar -czf "$work/$name.tar.gz" --transform "s|^|$name/|S" --owner=0 --group=0 "${sources[@]}"
}

# deliver SUFFIX FILE...: replace the earlier packages of this kind.
deliver()
{
	rm -f "$out"/zdense*"$1"
	cp "${@:2}" "$out"
	ls "$out"/zdense*"$1"
}

make_deb()
{
	local work=$out/deb options=()

	command -v dpkg >/dev/null || die "this is no system of Debian's family; try make rpm or make arch"
	if [[ $host_arch && $host_arch != "$(dpkg --print-architecture)" ]]; then
		options=(--host-arch "$host_arch")
		dpkg-checkbuilddeps -a "$host_arch" ||
			die "first run: sudo dpkg --add-architecture $host_arch && sudo apt update &&" \
				"sudo apt install build-essential debhelper crossbuild-essential-$host_arch" \
				"${debian_libraries[@]/%/:$host_arch}"
	else
		need_debs build-essential debhelper "${debian_libraries[@]}"
	fi
	rm -rf "$work"
	mkdir -p "$work/source"
	cp -r "${sources[@]}" "$work/source"
	(cd "$work/source" && DEB_BUILD_OPTIONS="noautodbgsym ${DEB_BUILD_OPTIONS-}" \
		dpkg-buildpackage --build=binary --no-sign "${options[@]}")
	deliver .deb "$work"/*.deb
}

make_rpm()
{
	local options=()

	if is_debian_family; then
		need_debs build-essential rpm "${debian_libraries[@]}"
		# RPM does not know what dpkg installed, and Fedora has another soname for libbz2.
		options=(--nodeps --without bzip2)
	fi
	command -v rpmbuild >/dev/null || die "rpmbuild is missing: install rpm-build"
	make_work
	rpmbuild -bb "${options[@]}" --define "_topdir $work" --define "_sourcedir $work" \
		--define "_rpmdir $work/RPMS" --define 'debug_package %{nil}' $here/rpm/zdense.spec
	deliver .rpm "$work"/RPMS/*/*.rpm
}

make_arch()
{
	local options=() as_user=()

	if is_debian_family; then
		need_debs build-essential fakeroot libarchive-tools makepkg zstd "${debian_libraries[@]}"
		# pacman does not know what dpkg installed, and has no database to be asked about.
		options=(--nodeps)
		export PACMAN=true
	fi
	command -v makepkg >/dev/null || die "makepkg is missing: install pacman and base-devel"
	make_work
	cp $here/arch/* "$work"
	# makepkg refuses to run as root.
	if ((EUID == 0)); then
		chown -R nobody "$work"
		as_user=(setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups env HOME="$work")
	fi
	(cd "$work" && PKGDEST=$work SRCDEST=$work BUILDDIR=$work PKGEXT=.pkg.tar.zst \
		"${as_user[@]}" makepkg "${options[@]}")
	deliver .pkg.tar.zst "$work"/*.pkg.tar.zst
}

mkdir -p "$out"
if [[ $make_options != *s* ]]; then
	"make_$kind"
elif ! DEB_HOST_ARCH=$host_arch "$0" "$@" >"$out/$kind.log" 2>&1; then
	# Under "make -s", the package tools are heard only if they fail.
	tail -n 40 "$out/$kind.log" >&2
	die "all output is in $out/$kind.log"
fi
