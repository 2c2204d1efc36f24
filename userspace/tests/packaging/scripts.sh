#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The scripts for boot, the timer and DKMS. Each runs as a copy whose paths lead
# into a mock system, with mock programs in place of those that change a kernel.
# shellcheck disable=SC2016 # the mock programs expand their own variables
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

zram=sys/block/zram0

put()
{
	mkdir -p "$(dirname "$1")"
	printf '%s\n' "${@:2}" >"$1"
}

mock()
{
	put "$1" '#!/bin/sh' "${@:2}"
	chmod +x "$1"
}

# run SCRIPT [ARGUMENT]...
run()
{
	sed -E "s#([ \"=>])/(sys|proc|run|lib|var|usr/src|etc)/#\1$PWD/\2/#g" \
		"$top_dir/userspace/packaging/$1" >script
	PATH=$PWD/bin:$PATH sh "$PWD/script" "${@:2}"
}

# machine STATUS: "modprobe zram" ends with STATUS.
machine()
{
	put proc/cmdline ro
	put lib/modules/6.14.0/kernel/drivers/block/zram/zram.ko.zst
	put config 'options zram num_devices=2'
	mock bin/uname 'echo 6.14.0'
	mock bin/modinfo '[ $3 = zram ] && echo zdense || echo lz4'
	mock bin/insmod 'echo "insmod ${*##*/}" >>calls'
	mock bin/modprobe 'case $1 in -c) exec cat config ;; -qR) exit 1 ;; esac' \
		'echo "modprobe $*" >>calls' "[ \$1 != zram ] || exit $1"
	: >calls
}

test_a_refused_driver_gives_way_whoever_asks()
{
	machine 1
	run systemd/boot.sh
	same "$(xargs <calls)" 'modprobe zram modprobe -a lz4 insmod zram.ko.zst num_devices=2'
	has run/modprobe.d/zdense-stock-zram.conf '^alias zram '
	run systemd/boot.sh load-stock-zram num_devices=4
	has calls 'num_devices=2 num_devices=4$'
}

test_a_driver_that_loads_is_not_left_loaded()
{
	machine 0
	run systemd/boot.sh
	same "$(xargs <calls)" 'modprobe zram modprobe -qr zram'
	[[ ! -e run ]]
	mkdir -p sys/module/zdense
	mock bin/rmmod 'echo "rmmod $*" >calls'
	run systemd/boot.sh
	same "$(<calls)" 'rmmod zram'
}

test_a_loaded_or_forbidden_zram_is_left_alone()
{
	machine 1
	put config 'install zram /bin/false'
	run systemd/boot.sh
	put config
	mkdir -p sys/module/zram
	run systemd/boot.sh
	same "$(cat calls)" ''
}

# device PAGES: so many are stored, and were written. Writes to "recompress" are kept.
device()
{
	put $zram/recomp_algorithm '#1: [zdense-max]'
	put $zram/initstate 1
	put $zram/backing_dev none
	put $zram/mm_stat "$(($1 * 4096)) $(($1 * 1000)) $(($1 * 1024)) 0 0 0 0 0 0"
	put $zram/stat "0 0 0 0 $1 0 $(($1 * 8)) 0"
	ln -sfn /dev/stderr $zram/recompress
	mock bin/getconf 'echo 4096'
}

batches()
{
	run systemd/recompress.sh 2>&1 >out | uniq -c | xargs
}

test_recompression_goes_in_batches_and_only_for_new_pages()
{
	device 5000
	same "$(batches)" '10 type=idle max_pages=512'
	same "$(batches)" '10 type=idle max_pages=512'
	rm $zram/idle
	same "$(batches)" ''
	has $zram/idle all
	device 5600
	same "$(batches)" '2 type=idle max_pages=512'
	same "$(batches)" '2 type=idle max_pages=512'
	same "$(batches)" ''
	# A reset clears the counters.
	device 1000
	same "$(batches)" '2 type=idle max_pages=512'
	device $((1 << 20))
	same "$(batches)" '256 type=idle max_pages=4096'
}

test_the_marks_of_writeback_are_left_alone()
{
	device 5000
	put $zram/backing_dev /dev/loop0
	same "$(batches)" ''
	has out 'belong to writeback'
	[[ ! -e $zram/idle ]]
}

# source_package NAME SUBLEVEL SUFFIX
source_package()
{
	put "$1/Makefile" 'VERSION = 6' 'PATCHLEVEL = 14' "SUBLEVEL = $2"
	put "$1/drivers/block/zram/zcomp.c" "$1"
	mkdir -p usr/src
	tar -caf "usr/src/$1.tar.$3" "$1"
}

test_dkms_finds_the_source_and_passes_its_arguments_on()
{
	local build=(run dkms/build-zram.sh headers dkms 6.14.0/x86_64)

	put headers/include/generated/uapi/linux/version.h \
		'#define LINUX_VERSION_'{'MAJOR 6','PATCHLEVEL 14','SUBLEVEL 8'}
	mock dkms/source/module/zram/prepare.sh 'cat "$2/drivers/block/zram/zcomp.c"'
	cp "$top_dir/module/zram/kernel-version.sh" .
	mock bin/make 'echo "$*"'
	refuses 1 'install linux-source-6.14$' "${build[@]}"
	put etc/os-release ID=ubuntu
	refuses 1 'install linux-source-6.14.0$' "${build[@]}"
	source_package linux-source-6.14 7 xz
	refuses 1 'but linux-source-6.14 is 6.14.7' "${build[@]}"
	source_package linux-source-6.14.0 8 bz2
	"${build[@]}" CC=clang LD=ld.lld >out
	has out '^linux-source-6.14.0$'
	has out ' CC=clang LD=ld.lld modules$'
}

run_tests "$@"
