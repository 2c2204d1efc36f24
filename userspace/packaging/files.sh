#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: files.sh install|uninstall
# The one list of installed files, from which every kind of package is made.
# The Makefile sets the variables.
set -euo pipefail

here=userspace/packaging
root=${DESTDIR?}${PREFIX:?}
lib=$DESTDIR${LIBDIR:?}
sbin=$DESTDIR${SBINDIR:?}
units=$root/lib/systemd/system
source=$root/src/zdense-${VERSION:?}
zram_source=$root/src/zdense-zram-$VERSION
shared=${SONAME:?}.$VERSION

# tool_files ACTION: call ACTION MODE FROM TO for each file of the package zdense.
# With the MODE "link", TO is a symbolic link that reads FROM.
tool_files()
{
	local file

	$1 755 "${BUILD:?}/zdense" "$root/bin/zdense"
	$1 644 "$BUILD/libzdense.a" "$lib/libzdense.a"
	# Some compilers make no shared library.
	if [[ $1 == delete || -e $BUILD/$shared ]]; then
		$1 755 "$BUILD/$shared" "$lib/$shared"
		$1 link "$shared" "$lib/$SONAME"
		$1 link "$SONAME" "$lib/libzdense.so"
	fi
	$1 644 include/zdense.h "$root/include/zdense.h"
	$1 644 include/uapi/linux/zdense.h "$root/include/linux/zdense.h"
	$1 644 $here/zdense.pc.in "$lib/pkgconfig/zdense.pc"
	$1 644 $here/completion.bash "$root/share/bash-completion/completions/zdense"
	$1 644 $here/man/zdense.1 "$root/share/man/man1/zdense.1"
	for file in "$here"/examples/*; do
		$1 644 "$file" "$root/share/doc/zdense/examples/${file##*/}"
	done
}

# modules_files ACTION: the same for zdense-dkms, apart from the modules' source.
modules_files()
{
	local file

	$1 755 $here/zdense-modules.sh "$sbin/zdense-modules"
	$1 644 $here/man/zdense-modules.8 "$root/share/man/man8/zdense-modules.8"
	$1 755 $here/hooks/kernel-hook.sh "$root/lib/zdense/kernel-hook"
	$1 755 $here/hooks/kernel-install.sh "$root/lib/kernel/install.d/41-zdense.install"
	$1 644 $here/hooks/pacman.hook.in "$root/share/libalpm/hooks/72-zdense.hook"
	$1 755 $here/systemd/boot.sh "$root/lib/zdense/boot"
	$1 755 $here/systemd/recompress.sh "$root/lib/zdense/recompress"
	for file in "$here"/systemd/zdense-*; do
		$1 644 "$file" "$units/$(basename "$file" .in)"
	done
	$1 link ../zdense-boot.service "$units/sysinit.target.wants/zdense-boot.service"

	$1 644 $here/dkms/zdense.conf.in "$source/dkms.conf"
	$1 755 $here/dkms/keep-symbols.sh "$source/keep-symbols"
	$1 644 $here/dkms/zdense-zram.conf.in "$zram_source/dkms.conf"
	$1 755 $here/dkms/build-zram.sh "$zram_source/build-zram"
	$1 755 $here/dkms/find-source.sh "$zram_source/find-source"
	$1 755 $here/dkms/kernel-version.sh "$zram_source/kernel-version.sh"
}

die()
{
	echo "$*" >&2
	exit 1
}

copy()
{
	if [[ $1 == link ]]; then
		mkdir -p "${3%/*}"
		ln -sfn "$2" "$3"
		return
	fi
	install -D -m "$1" "$2" "$3"
	if [[ $2 == *.in || $2 == *.sh ]]; then
		sed -i -e "s|@PREFIX@|$PREFIX|g; s|@LIBDIR@|$LIBDIR|g; s|@SBINDIR@|$SBINDIR|g" \
			-e "s|@VERSION@|$VERSION|g" "$3"
	fi
}

delete()
{
	rm -f "$3"
}

update_loader_cache()
{
	[[ $DESTDIR ]] || ((EUID)) || PATH=$PATH:/usr/sbin:/sbin ldconfig 2>/dev/null || :
}

install_tool()
{
	tool_files copy
	# Elsewhere the loader may not look, and a program would link but not start.
	# shellcheck disable=SC2016 # pkg-config expands it
	[[ $LIBDIR =~ ^(/usr)?/lib ]] || sed -i '/^Libs:/s/$/ -Wl,-rpath,${libdir}/' "$lib/pkgconfig/zdense.pc"
	update_loader_cache
	# This changes only files. A set-up that it could not migrate goes on working.
	[[ $DESTDIR || $(command -v zdense) != "$root/bin/zdense" ]] || ((EUID)) ||
		zdense enable --migrate --quiet || :
}

install_modules()
{
	rm -rf "$source/include" "$source/module"
	modules_files copy
	find Kbuild include module -type f ! -name '*.mod.c' ! -name rules.mk \
		\( -name Kbuild -o -name '*.[ch]' -o -name '*.mk' -o -path 'module/zram/*' \) \
		-exec cp --parents --no-preserve=mode -t "$source" {} +
	chmod +x "$source"/module/zram/*.sh
}

install_all()
{
	local dir

	# These are written into scripts, units and make's command lines.
	for dir in "$PREFIX" "$LIBDIR" "$SBINDIR"; do
		[[ $dir =~ ^/[[:alnum:]/._+-]*$ ]] ||
			die "PREFIX, LIBDIR and SBINDIR must be absolute, and hold only letters, digits and /._+-"
	done
	umask 022
	case ${PART-} in
	tool | modules) "install_$PART" ;;
	'')
		install_tool
		install_modules
		;;
	*) die "PART is '$PART'; set it to tool or modules, or leave it out for both" ;;
	esac
	echo "Installed zdense $VERSION under $root"
}

# An installation under another prefix is left alone.
leave_system()
{
	local timer=/etc/systemd/system/timers.target.wants/zdense-recompress.timer

	if [[ $(readlink /var/lib/dkms/zdense/*/source) == "$PREFIX"/src/* ]]; then
		"$SBINDIR/zdense-modules" remove
	fi
	if [[ $(readlink $timer) == "$PREFIX"/lib/* ]]; then
		systemctl disable --now zdense-recompress.timer
	fi
}

uninstall_all()
{
	local dir

	[[ $DESTDIR ]] || leave_system
	tool_files delete
	modules_files delete
	rm -rf "$source" "$zram_source"
	# An earlier version, which this one was installed over, has left its library and source.
	rm -f "$lib/$SONAME".[0-9]*
	for dir in "$root"/src/zdense-{,zram-}[0-9]*; do
		! grep -qsE '^PACKAGE_NAME="zdense(-zram)?"$' "$dir/dkms.conf" || rm -r "$dir"
	done
	update_loader_cache
	for dir in "$root"/{lib/zdense,share/doc/zdense/examples,share/doc/zdense}; do
		[[ ! -d $dir ]] || rmdir --ignore-fail-on-non-empty "$dir"
	done
	echo "Removed zdense $VERSION from $root"
}

"$1_all"
