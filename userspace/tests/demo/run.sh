#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run.sh BUILD KERNEL
# Boot a stock kernel, and swap a Perl program's memory to zram and to zramdense.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"

kernel=$("$guest_dir/fetch-kernel.sh" "$2")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/headers"
cp "$kernel"/root/usr/src/*-common/include/linux/m*.h "$work/headers"

# perl-base, which every Debian has, holds the few modules that the program uses.
modules=$(dirname "$(dpkg -L perl-base | grep '/strict\.pm$')")

echo "Booting Debian's Linux $(<"$kernel/release") in QEMU. There, Perl indexes kernel headers,"
echo "and its memory goes to the stock zram and back, and then to zramdense and back."
"$guest_dir/run.sh" -k "$2" -b "$1/guest/$2" -c 1 -a transparent_hugepage=never \
	-p "$1/demo" -p /usr/bin/perl -f "$modules:$modules" -f "$work/headers" \
	-f "$(dirname "$0")/index.pl" demo perl index.pl headers
