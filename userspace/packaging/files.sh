#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: files.sh install|uninstall
# The one list of installed files. The Makefile sets the variables.
set -euo pipefail

here=userspace/packaging
root=${DESTDIR?}${PREFIX:?}
lib=$DESTDIR${LIBDIR:?}
units=$root/lib/systemd/system
source=$root/src/zdense-${VERSION:?}
zram_source=$root/src/zdense-zram-$VERSION

# each_file ACTION: call ACTION MODE FROM TO for every file.
each_file()
{
	local file

	$1 755 "${BUILD:?}/zdense" "$root/bin/zdense"
	$1 644 "$BUILD/libzdense.a" "$lib/libzdense.a"
	$1 644 include/zdense.h "$root/include/zdense.h"
	$1 644 include/uapi/linux/zdense.h "$root/include/linux/zdense.h"
	$1 644 $here/zdense.pc.in "$lib/pkgconfig/zdense.pc"
	$1 644 $here/completion.bash "$root/share/bash-completion/completions/zdense"
	$1 644 $here/man/zdense.1 "$root/share/man/man1/zdense.1"
	$1 644 $here/man/zdense-modules.8 "$root/share/man/man8/zdense-modules.8"
	for file in "$here"/examples/*; do
		$1 644 "$file" "$root/share/doc/zdense/examples/${file##*/}"
	done

	$1 755 $here/zdense-modules.sh "$root/sbin/zdense-modules"
	$1 755 $here/kernel-hook.sh "$root/lib/zdense/kernel-hook"
	$1 755 $here/systemd/boot.sh "$root/lib/zdense/boot"
	$1 755 $here/systemd/recompress.sh "$root/lib/zdense/recompress"
	for file in "$here"/systemd/zdense-*; do
		$1 644 "$file" "$units/$(basename "$file" .in)"
	done

	$1 644 $here/dkms/zdense.conf.in "$source/dkms.conf"
	$1 755 $here/dkms/keep-symbols.sh "$source/keep-symbols"
	$1 644 $here/dkms/zdense-zram.conf.in "$zram_source/dkms.conf"
	$1 755 $here/dkms/build-zram.sh "$zram_source/build-zram"
	$1 755 $here/dkms/kernel-version.sh "$zram_source/kernel-version.sh"
}

copy()
{
	install -D -m "$1" "$2" "$3"
	if [[ $2 == *.in || $2 == *.sh ]]; then
		sed -i "s|@PREFIX@|$PREFIX|g; s|@LIBDIR@|$LIBDIR|g; s|@VERSION@|$VERSION|g" "$3"
	fi
}

delete()
{
	rm -f "$3"
}

install_all()
{
	# These are written into scripts, units and make's command lines.
	if [[ ! $PREFIX =~ ^/[[:alnum:]/._+-]*$ || ! $LIBDIR =~ ^/[[:alnum:]/._+-]*$ ]]; then
		echo "PREFIX and LIBDIR must be absolute, and hold only letters, digits and /._+-" >&2
		exit 1
	fi
	umask 022
	rm -rf "$source/include" "$source/module"
	each_file copy
	find Kbuild include module -type f ! -name '*.mod.c' ! -name rules.mk \
		\( -name Kbuild -o -name '*.[ch]' -o -name '*.mk' -o -path 'module/zram/*' \) \
		-exec cp --parents --no-preserve=mode -t "$source" {} +
	chmod +x "$source"/module/zram/*.sh
	mkdir -p "$units/sysinit.target.wants"
	ln -sf ../zdense-boot.service "$units/sysinit.target.wants/"
	echo "Installed zdense $VERSION under $root"
}

# An installation under another prefix is left alone.
leave_system()
{
	local timer=/etc/systemd/system/timers.target.wants/zdense-recompress.timer

	if [[ $(readlink /var/lib/dkms/zdense/*/source) == "$PREFIX"/src/* ]]; then
		"$PREFIX/sbin/zdense-modules" remove
	fi
	if [[ $(readlink $timer) == "$PREFIX"/lib/* ]]; then
		systemctl disable --now zdense-recompress.timer
	fi
}

uninstall_all()
{
	local dir

	[[ $DESTDIR ]] || leave_system
	each_file delete
	rm -rf "$source" "$zram_source"
	rm -f "$units/sysinit.target.wants/zdense-boot.service"
	for dir in "$root"/{lib/zdense,share/doc/zdense/examples,share/doc/zdense}; do
		[[ ! -d $dir ]] || rmdir --ignore-fail-on-non-empty "$dir"
	done
	echo "Removed zdense $VERSION from $root"
}

"$1_all"
