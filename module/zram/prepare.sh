#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: prepare.sh KDIR KSRC OUT ZDENSE_DIR
#
# Copy the zram driver from the source tree KSRC to OUT, ready to be built with
# our backend against the headers KDIR. Files that would not change are left
# alone, so that a rebuild is quick.
set -eu

here=$(dirname "$0")
kdir=$1
ksrc=$2
out=$3

refuse()
{
	printf 'make zram: %s\n' "$@" >&2
	exit 1
}

header=$kdir/include/generated/uapi/linux/version.h
[ -f "$header" ] || refuse "KDIR=$kdir holds no kernel's headers"
kernel=$("$here/kernel-version.sh" "$header")
config=$kdir/include/config/auto.conf
grep -q '^CONFIG_ZRAM=m' "$config" ||
	refuse "zram is not a module in Linux $kernel at $kdir, so it cannot be replaced"
grep -q '^CONFIG_ZRAM_BACKEND_' "$config" ||
	refuse "the stock zram of Linux $kernel takes zdense's algorithms as it is; there is nothing to build"

advice="set KSRC to the source of Linux $kernel (on Debian, from linux-source-${kernel%.*})"
[ -f "$ksrc/drivers/block/zram/zcomp.c" ] ||
	refuse "KSRC=$ksrc holds no drivers/block/zram" "$advice"
if [ -f "$ksrc/Makefile" ]; then
	source=$("$here/kernel-version.sh" "$ksrc/Makefile")
	[ "$source" = "$kernel" ] ||
		refuse "the source does not match the kernel: $ksrc is Linux ${source:-of no known version}, and $kdir is $kernel" "$advice"
else
	echo "make zram: KSRC has no Makefile to show its version; taking it for $kernel" >&2
fi
[ -f "$ksrc/drivers/block/zram/backend_lzo.c" ] ||
	refuse "the source does not match the kernel: its zram is older than 6.12" "$advice"

rm -rf "$out/new"
mkdir -p "$out/new"
cp "$ksrc"/drivers/block/zram/*.[ch] "$ksrc/drivers/block/zram/Makefile" "$out/new"
"$here/add-backend.sh" "$out/new" "$4"

# The patch has zram skip pages that are recompressed already. Later kernels do that
# themselves, and there it does not apply.
if patch -sf -F0 --dry-run -d "$out/new" -p1 <"$here/recompress.patch" >/dev/null; then
	patch -sf -F0 --no-backup-if-mismatch -d "$out/new" -p1 <"$here/recompress.patch"
fi

# The kernel's configuration sets every other option. These touch nothing
# outside the driver.
{
	echo 'CONFIG_ZRAM_BACKEND_ZDENSE := y'
	echo 'ccflags-y += -DCONFIG_ZRAM_BACKEND_ZDENSE=1 -DCONFIG_ZRAM_MULTI_COMP=1'
	# shellcheck disable=SC2016 # for make to expand
	echo 'ccflags-$(ZDENSE_FAST_ONLY) += -DCONFIG_CRYPTO_ZDENSE_FAST_ONLY=1'
	cat "$out/new/Makefile"
} >"$out/new/Kbuild"
rm "$out/new/Makefile"

for file in "$out"/new/*; do
	cmp -s "$file" "$out/${file##*/}" || cp "$file" "$out"
done
rm -r "$out/new"
