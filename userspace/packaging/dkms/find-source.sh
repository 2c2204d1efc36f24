#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: find-source [--quick] KDIR
# Print the tree or the archive that holds the source of the kernel whose headers
# are KDIR, or fail with a clause that says what is wrong: with status 1 if there
# is no source, and 3 if it is of another version. An archive takes seconds to
# open, so --quick trusts its name.
set -eu

quick=
if [ "$1" = --quick ]; then
	quick=yes
	shift
fi
kdir=$1
version_of=$(dirname "$0")/kernel-version.sh
wanted=$("$version_of" "$kdir/include/generated/uapi/linux/version.h")
series=${wanted%.*}

# Debian's package is linux-source-X.Y, and Ubuntu's linux-source-X.Y.0.
# kernel.org's archive is linux-X.Y.Z, or linux-X.Y if Z is 0.
packaged=/usr/src/linux-source-$series
upstream=/usr/src/linux-${wanted%.0}

if grep -qsE '^ID(_LIKE)?=.*ubuntu' /etc/os-release; then
	problem="${packaged##*/}.0 is not installed"
elif grep -qsE '^ID(_LIKE)?=.*debian' /etc/os-release; then
	problem="${packaged##*/} is not installed"
else
	problem="its source is not in $upstream"
fi
status=1

# consider PATH VERSION
consider()
{
	if [ "$2" = "$wanted" ]; then
		echo "$1"
		exit 0
	fi
	problem="$1 is the source of ${2:-no known version}, not $wanted"
	status=3
}

for tree in "$kdir" "$kdir/source" "$packaged" "$packaged.0" "$packaged.0/${packaged##*/}.0" "$upstream"; do
	[ ! -f "$tree/drivers/block/zram/zcomp.c" ] || consider "$tree" "$("$version_of" "$tree/Makefile")"
done
for archive in "$packaged".tar.* "$packaged".0.tar.* "$packaged".0/*.tar.* "$upstream".tar.?z; do
	[ -f "$archive" ] || continue
	[ -z "$quick" ] || consider "$archive" "$wanted"
	name=${archive##*/}
	consider "$archive" "$(tar -xOf "$archive" --occurrence "${name%.tar.*}/Makefile" 2>/dev/null | "$version_of" -)"
done
echo "$problem" >&2
exit $status
