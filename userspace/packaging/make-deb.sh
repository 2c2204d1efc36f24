#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: make-deb.sh DIR
# Build the packages in a copy of the source, and leave them in DIR.
set -euo pipefail

out=$1
work=$out/deb

mapfile -t needed < <(sed -n 's/^Build-Depends://p' debian/control |
	sed 's/debhelper-compat ([^)]*)/debhelper/' | tr -d ' ' | tr , '\n')
# Any system of Debian's family that has them already will do.
dpkg-checkbuilddeps || userspace/tests/guest/install-packages.sh build-essential "${needed[@]}"

rm -rf "$work" "$out"/zdense*.deb
mkdir -p "$work/source"
cp -r COPYING Documentation Kbuild Makefile README.md debian include kunit module userspace \
	"$work/source"
# The variables of the calling make must not reach the package's build.
(cd "$work/source" && env -u MAKEFLAGS -u MAKELEVEL -u BUILD \
	DEB_BUILD_OPTIONS="noautodbgsym ${DEB_BUILD_OPTIONS-}" dpkg-buildpackage --build=binary --no-sign)
cp "$work"/*.deb "$out"
ls "$out"/zdense*.deb
