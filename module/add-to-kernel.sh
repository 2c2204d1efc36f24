#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Put zdense into a kernel's source tree as crypto/zdense, or update it there.
set -eu

top=$(realpath "$(dirname "$0")/..")
if [ $# -ne 1 ] || [ "$1" = --help ]; then
	echo "Usage: $0 KERNEL_TREE" >&2
	exit 2
fi
tree=$1
target=$tree/crypto/zdense
zram=$tree/drivers/block/zram

if ! grep -qs '^menu "Compression"' "$tree/crypto/Kconfig"; then
	echo "$0: $tree is not the source tree of Linux 6.1 or later" >&2
	exit 1
fi

# edit_once FILE TEXT COMMAND: run sed's COMMAND on FILE unless that holds TEXT.
edit_once()
{
	grep -qF "$2" "$1" || sed -i "$3" "$1"
}

sources()
{
	(cd "$1" && find Kbuild include module kunit -type f \( -name '*.[ch]' ! -name '*.mod.c' \
		-o -name '*.mk' -o -name 'K*' -o -name .kunitconfig \))
}

# First, as the one step that can refuse. Before 6.12 zram needs no change.
options='CRYPTO_ZDENSE'
if [ -f "$zram/backend_lzo.c" ]; then
	# shellcheck disable=SC2016 # for make to expand
	"$top/module/zram/add-backend.sh" "$zram" '$(srctree)/crypto/zdense'
	edit_once "$zram/Kconfig" crypto/zdense \
		'/^config ZRAM_BACKEND_FORCE_LZO/i source "crypto/zdense/module/zram/Kconfig"\n'
	options="$options and ZRAM_BACKEND_ZDENSE"
fi
edit_once "$tree/crypto/Kconfig" crypto/zdense \
	'/^menu "Compression"/a\\nsource "crypto/zdense/module/Kconfig"'
# shellcheck disable=SC2016 # for sed and make to expand
edit_once "$tree/crypto/Makefile" zdense/ '$a\\nobj-$(CONFIG_CRYPTO_ZDENSE) += zdense/'

# Files that are up to date keep their times, so that a rebuild is quick.
if [ -d "$target" ]; then
	sources "$target" | while read -r file; do
		[ -f "$top/$file" ] || rm "$target/$file"
	done
	# A folder that zdense no longer has goes too, with any objects built in it.
	(cd "$target" && find include module kunit -depth -type d) | while read -r folder; do
		[ -d "$top/$folder" ] || rm -r "${target:?}/$folder"
	done
fi
sources "$top" | while read -r file; do
	cmp -s "$top/$file" "$target/$file" || install -Dm644 "$top/$file" "$target/$file"
done

echo "zdense is in $target. Now enable $options in the kernel's configuration,"
echo "and ZRAMDENSE for the swap device."
