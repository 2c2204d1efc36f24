#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: add-backend.sh ZRAM_DIR ZDENSE_DIR
#
# Add our backend to the zram driver's source in ZRAM_DIR, unless it is there.
# ZDENSE_DIR is where zdense's source will be, as the driver's Makefile is to say it.
set -eu

here=$(dirname "$0")
zram=$1

if ! grep -q backend_zdense "$zram/zcomp.c"; then
	if ! patch -sfF0 --dry-run "$zram/zcomp.c" "$here/zcomp.patch" >/dev/null; then
		echo "zram's table of backends has a form that $here/zcomp.patch does not fit" >&2
		exit 1
	fi
	patch -sfF0 --no-backup-if-mismatch "$zram/zcomp.c" "$here/zcomp.patch"
fi
if ! grep -q backend_zdense "$zram/Makefile"; then
	sed -i "\$a\\
\\
zram-\$(CONFIG_ZRAM_BACKEND_ZDENSE) += backend_zdense.o\\
ccflags-\$(CONFIG_ZRAM_BACKEND_ZDENSE) += -I$2/include -I$2/module" "$zram/Makefile"
fi
for file in backend_zdense.c backend_zdense.h; do
	cmp -s "$here/$file" "$zram/$file" || cp --remove-destination "$here/$file" "$zram"
done
