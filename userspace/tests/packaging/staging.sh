#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# make install and make uninstall into a scratch directory, and what they leave.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

# What "make test" has built is current, whatever flags it was given.
run_make()
{
	env -u MAKEFLAGS make -s -C "$top_dir" -o userspace BUILD="$build_dir" "$@"
}

test_uninstall_removes_all_that_install_made()
{
	umask 077
	run_make install DESTDIR="$PWD/my root" PREFIX=/opt/z
	same "$(ls 'my root')" opt
	same "$(find 'my root' ! -perm -o=r)" ''
	same "$(grep -rIlE '@(PREFIX|LIBDIR|SBINDIR|VERSION)@|my root' 'my root' || (($? == 1)))" ''
	has 'my root/opt/z/lib/systemd/system/zdense-boot.service' '^ExecStart=/opt/z/lib/zdense/boot$'
	echo mine >'my root/opt/z/bin/other'
	echo 'an earlier version' >'my root/opt/z/lib/libzdense.so.2.0.0'
	run_make uninstall DESTDIR="$PWD/my root" PREFIX=/opt/z
	same "$(find 'my root' ! -type d -o -name '*zdense*')" 'my root/opt/z/bin/other'
}

test_a_program_builds_against_the_installed_library()
{
	local flags

	run_make install DESTDIR="$PWD" PREFIX=/usr LIBDIR=/usr/lib64
	cat >user.c <<-END
		#include <stdio.h>
		#include <linux/zdense.h>
		#include <zdense.h>
		int main(void) { return puts(zdense_name(zdense_find("csn2"))) < 0; }
	END
	export PKG_CONFIG_SYSROOT_DIR=$PWD PKG_CONFIG_LIBDIR=$PWD/usr/lib64/pkgconfig
	read -ra flags <<<"$(pkgconf --cflags --libs zdense) ${LDFLAGS-}"
	"${CC:-cc}" user.c "${flags[@]}" -o user
	same "$(LD_LIBRARY_PATH=usr/lib64 ./user)" csn2
	same "zdense $(pkgconf --modversion zdense)" "$(usr/bin/zdense --version)"
}

test_a_program_finds_the_library_under_any_prefix()
{
	local flags

	run_make install PART=tool DESTDIR="$PWD/stage" PREFIX="$PWD/z"
	mv "stage/$PWD/z" .
	printf '#include <zdense.h>\nint main(void) { return !zdense_find("zdense"); }\n' >user.c
	read -ra flags <<<"$(PKG_CONFIG_LIBDIR=z/lib/pkgconfig pkgconf --cflags --libs zdense) ${LDFLAGS-}"
	"${CC:-cc}" user.c "${flags[@]}" -o user
	./user
}

test_the_two_parts_make_the_whole()
{
	run_make install DESTDIR="$PWD/whole"
	run_make install DESTDIR="$PWD/tool" PART=tool
	run_make install DESTDIR="$PWD/modules" PART=modules
	diff <(find whole ! -type d -printf '%P\n' | sort) <(find tool modules ! -type d -printf '%P\n' | sort)
	refuses 2 'set it to tool or modules' run_make install DESTDIR="$PWD/none" PART=all
}

test_the_packages_have_the_version_of_the_source()
{
	# Between releases, the changelog adds a suffix to the last one's number.
	same "$(sed -n '1s/ (\([0-9.]*\).*/ \1/p' "$top_dir/debian/changelog")" "$(zdense --version)"
	same "$(sed -n 's/^Version: */zdense /p' "$top_dir/userspace/packaging/rpm/zdense.spec")" "$(zdense --version)"
	same "$(sed -n 's/^pkgver=/zdense /p' "$top_dir/userspace/packaging/arch/PKGBUILD")" "$(zdense --version)"
}

test_an_unusable_prefix_is_refused()
{
	refuses 2 'must be absolute' run_make install DESTDIR="$PWD/" PREFIX=relative
	refuses 2 'must be absolute' run_make install DESTDIR="$PWD" PREFIX='/a|b'
	same "$(ls)" ''
}

# completes WORD...: what Tab offers after "zdense WORD...".
completes()
{
	local COMP_WORDS=(zdense "$@") COMP_CWORD=$# COMPREPLY=()

	_zdense zdense "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
	echo "${COMPREPLY[*]}"
}

test_completion_offers_commands_options_and_values()
{
	# shellcheck source=userspace/packaging/completion.bash
	. "$top_dir/userspace/packaging/completion.bash"
	same "$(completes de)" decompress
	same "$(completes compress --r)" --rm
	same "$(completes estimate -a zd)" 'zdense zdense-max zdense-fast'
	same "$(completes test --engine = k)" kernel
	same "$(completes enable --route z)" 'zram zswap'
	same "$(completes bench --format j)" json
	same "$(completes bench --par)" --parameter
	same "$(completes bench -p k)" 'k1= k2='
	same "$(completes disable --d)" --dry-run
	same "$(completes compress name)" ''
}

test_the_manual_has_every_command_and_option()
{
	local command option

	sed 's/\\-/-/g' "$top_dir/userspace/packaging/man/zdense.1" >manual
	for command in $(zdense --help | sed -n 's/^  \([a-z][a-z]*\) .*/\1/p'); do
		has manual "^\.SS .*\b$command\b"
		for option in $(zdense "$command" --help | grep -oE -- ' --[a-z-]+'); do
			has manual "$option\b"
		done
	done
}

run_tests "$@"
