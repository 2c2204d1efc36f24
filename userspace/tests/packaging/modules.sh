#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# zdense-modules, its hooks and the scripts for DKMS, installed in a mock system.
# shellcheck disable=SC2016 # the mock programs expand their own variables
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"
# shellcheck source=userspace/tests/packaging/mock.sh
. "$test_dir/packaging/mock.sh"

version=$(zdense --version | cut -d' ' -f2)
headers=lib/modules/6.14.8-1/build
driver=usr/src/zdense-zram-$version
table=(CONFIG_ZRAM=m CONFIG_ZRAM_BACKEND_LZ4=y)

# Installing takes longer than any test here, so it is done once, under a prefix
# that each test replaces.
install_scripts()
{
	if [[ ! -d $scratch/stage ]]; then
		env -u MAKEFLAGS make -s -C "$top_dir" -o userspace BUILD="$build_dir" install \
			PART=modules DESTDIR="$scratch/stage" PREFIX=/MOCK >/dev/null
		rm -r "$scratch"/stage/MOCK/src/zdense-[0-9]*/module
	fi
	cp -a "$scratch/stage/MOCK" usr
	redirect_paths -i usr/sbin/zdense-modules usr/lib/zdense/kernel-hook "$driver"/find-source usr/src/*/dkms.conf
	grep -rl /MOCK usr | xargs sed -i "s|/MOCK|$PWD/usr|g"
}

# system ID OPTION...: that distribution, with a kernel of those options. DKMS
# talks a lot, and fails to build the module that the file "broken" names.
system()
{
	install_scripts
	put etc/os-release "ID=$1"
	put $headers/Makefile
	put $headers/.config CONFIG_{BLOCK,CRC32,ZSMALLOC}=y "${@:2}"
	put $headers/include/generated/uapi/linux/version.h \
		'#define LINUX_VERSION_'{'MAJOR 6','PATCHLEVEL 14','SUBLEVEL 8'}
	mock bin/id 'echo 0'
	mock bin/dkms 'echo chatter; echo chatter >&2' 'tree=var/lib/dkms' 'case $1 in' \
		'add) mkdir -p $tree/$5/$7/build && ln -s $3/$5-$7 $tree/$5/$7/source ;;' \
		'remove) rm -r $tree/$3 ;;' \
		'install) grep -qsx $3 broken && echo cause >$tree/$3/$5/build/make.log && exit 10' \
		'	mkdir -p $tree/$3/$5/$7/arm && ln -s $5/$7/arm $tree/$3/kernel-$7-arm ;;' 'esac'
	PATH=$PWD/bin:$PWD/usr/sbin:$PATH
	[[ $1 != debian ]] || mkdir -p etc/kernel/postinst.d
	same "$(zdense-modules add 2>&1)" ''
}

built()
{
	find var/lib/dkms -name 'kernel-*' | cut -d/ -f4 | sort | xargs
}

# source_archive NAME SUBLEVEL SUFFIX
source_archive()
{
	put "$1/Makefile" 'VERSION = 6' 'PATCHLEVEL = 14' "SUBLEVEL = $2"
	put "$1/drivers/block/zram/zcomp.c" "$1"
	tar -caf "usr/src/$1.tar.$3" "$1"
}

# leaves_out REASON: building succeeds, and says that in one line.
leaves_out()
{
	zdense-modules build >out 2>err
	same "$(<out)" "Building zdense $version for Linux 6.14.8-1"
	same "$(wc -l <err)" 1
	has err "^zdense-modules: Linux 6.14.8-1 $1"
	same "$(built)" zdense
}

test_the_driver_waits_quietly_for_the_right_source()
{
	local record=var/lib/dkms/zdense/kernel-6.14.8-1-arm/wrong-source

	system debian "${table[@]}"
	leaves_out 'keeps its stock zram driver, as linux-source-6.14 is not installed; .* zswap$'
	same "$(etc/kernel/header_postinst.d/build-zdense 6.14.8-1 2>&1)" ''
	zdense-modules build 2>&1 | diff err -
	[[ ! -e $record ]]
	source_archive linux-source-6.14 7 xz
	has <(zdense-modules refresh 2>&1) 'is the source of 6.14.7, not 6.14.8'
	has $record '^/.*/linux-source-6.14.tar.xz is the source of 6.14.7, not 6.14.8$'
	source_archive linux-source-6.14 8 xz
	same "$(zdense-modules refresh 2>&1)" "Building zdense-zram $version for Linux 6.14.8-1"
	same "$(built)" 'zdense zdense-zram'
	[[ ! -e $record ]]
	same "$(zdense-modules build 2>&1)" ''
}

test_a_built_in_driver_is_left_alone()
{
	system debian CONFIG_ZRAM=y CONFIG_ZRAM_BACKEND_LZ4=y
	source_archive linux-source-6.14 8 xz
	leaves_out 'keeps its stock zram driver, which is built in'
}

test_an_old_driver_needs_no_rebuild()
{
	system debian CONFIG_ZRAM=m
	leaves_out 'keeps its stock zram driver, which takes zdense as it is$'
}

test_a_kernel_may_lack_zram()
{
	system debian '# CONFIG_ZRAM is not set'
	leaves_out 'has no zram driver'
}

test_a_kernel_may_lack_zsmalloc()
{
	system debian
	same "$(setting zdense 'BUILT_MODULE_NAME[3]')" zramdense
	sed -i 's/CONFIG_ZSMALLOC=y/# CONFIG_ZSMALLOC is not set/' $headers/.config
	same "$(setting zdense 'BUILT_MODULE_NAME[*]')" 'zdense zdense_extra zdense_ioctl'
	leaves_out 'has no zsmalloc, which zram and zramdense need'
}

test_the_device_is_removed_after_the_headers()
{
	system debian
	rm -r $headers
	same "$(setting zdense 'BUILT_MODULE_NAME[3]')" ''
	put "var/lib/dkms/zdense/$version/6.14.8-1/arm/module/zramdense.ko.xz"
	same "$(setting zdense 'BUILT_MODULE_NAME[3]')" zramdense
}

test_a_failed_build_is_shown_but_stops_no_package()
{
	system debian "${table[@]}"
	put broken zdense
	refuses 1 'is left without zdense' zdense-modules build
	has "$scratch/message" '^chatter$'
	has "$scratch/message" '^cause$'
	zdense-modules refresh
	put broken zdense-zram
	source_archive linux-source-6.14 8 xz
	refuses 1 'as the build failed' zdense-modules build
	etc/kernel/postinst.d/build-zdense 6.14.8-1
	same "$(built)" zdense
}

test_missing_headers_are_named_as_each_system_names_them()
{
	system debian
	refuses 1 'install linux-headers-6.12.25\+rpt-rpi-2712$' zdense-modules build 6.12.25+rpt-rpi-2712
	put etc/os-release ID=rocky 'ID_LIKE="rhel centos fedora"'
	refuses 1 'install kernel-devel-6.12.0-55.el10.aarch64$' zdense-modules build 6.12.0-55.el10.aarch64
	put etc/os-release ID=manjaro ID_LIKE=arch
	put lib/modules/6.12.9-1-lts/pkgbase linux-lts
	refuses 1 'install linux-lts-headers$' zdense-modules build 6.12.9-1-lts
}

test_kernel_install_builds_on_fedora()
{
	local plugin=etc/kernel/install.d/41-zdense.install

	system fedora "${table[@]}"
	$plugin remove 6.14.8-1 entry
	same "$(built)" ''
	has <($plugin add 6.14.8-1 entry vmlinuz 2>&1) 'as its source is not in .*/usr/src/linux-6.14.8;'
	source_archive linux-6.14.8 8 xz
	$plugin add 6.14.8-1 entry vmlinuz
	same "$(built)" 'zdense zdense-zram'
	same "$(zdense-modules remove 2>&1)" ''
	same "$(find etc var -name '*zdense*')" ''
}

test_a_masked_hook_stays_masked()
{
	system fedora
	ln -sf /dev/null etc/kernel/install.d/41-zdense.install
	zdense-modules add
	zdense-modules remove
	same "$(readlink etc/kernel/install.d/41-zdense.install)" /dev/null
}

test_pacman_builds_on_arch()
{
	system arch "${table[@]}"
	rm -r var/lib/dkms/zdense
	put etc/dkms/no-autoinstall
	"$(sed -n 's/^Exec = //p' etc/pacman.d/hooks/72-zdense.hook)"
	same "$(built)" ''
	rm etc/dkms/no-autoinstall
	"$(sed -n 's/^Exec = //p' etc/pacman.d/hooks/72-zdense.hook)"
	same "$(built)" zdense
	zdense-modules remove
	same "$(find etc var -name '*zdense*')" ''
}

# setting MODULE NAME: what DKMS would read in that module's dkms.conf.
setting()
{
	dkms_tree=var/lib/dkms kernelver=6.14.8-1 arch=arm kernel_source_dir=$headers \
		bash -c '. "$1"; echo "${!2-}"' - "usr/src/$1-$version/dkms.conf" "$2"
}

test_without_a_hook_dkms_builds_what_it_can()
{
	system gentoo "${table[@]}"
	same "$(setting zdense AUTOINSTALL) $(setting zdense-zram AUTOINSTALL)" 'yes yes'
	same "$(setting zdense-zram BUILD_EXCLUSIVE_KERNEL)" '^$'
	source_archive linux-6.14.8 8 gz
	same "$(setting zdense-zram BUILD_EXCLUSIVE_KERNEL)" ''
	put etc/os-release ID=fedora
	zdense-modules add
	same "$(setting zdense AUTOINSTALL)$(setting zdense-zram AUTOINSTALL)" ''
}

test_the_build_unpacks_the_source_and_passes_its_arguments_on()
{
	local build=("$driver/build-zram" "$headers" dkms 6.14.8-1/x86_64)

	system ubuntu
	mock dkms/source/module/zram/prepare.sh 'cat "$2/drivers/block/zram/zcomp.c"'
	mock bin/make 'echo "$*"'
	refuses 1 '^linux-source-6.14.0 is not installed$' "${build[@]}"
	put usr/src/linux-source-6.14.tar.xz damaged
	refuses 1 'linux-source-6.14.tar.xz is the source of no known version' "${build[@]}"
	source_archive linux-source-6.14.0 8 bz2
	"${build[@]}" CC=clang LD=ld.lld >out
	has out '^linux-source-6.14.0$'
	has out ' CC=clang LD=ld.lld modules$'
}

run_tests "$@"
