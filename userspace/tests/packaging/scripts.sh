#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The scripts for boot and the timer. Each runs as a copy whose paths lead
# into a mock system, with mock programs in place of those that change a kernel.
# shellcheck disable=SC2016 # the mock programs expand their own variables
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"
# shellcheck source=userspace/tests/packaging/mock.sh
. "$test_dir/packaging/mock.sh"

zram=sys/block/zram0

# run SCRIPT [ARGUMENT]...
run()
{
	redirect_paths <"$top_dir/userspace/packaging/$1" >script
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
	put sys/block/zramdense0/initstate 1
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
	same "$(batches)" '10 type=idle algo=zdense-max max_pages=512'
	same "$(batches)" '10 type=idle algo=zdense-max max_pages=512'
	rm $zram/idle
	same "$(batches)" ''
	has $zram/idle all
	device 5600
	same "$(batches)" '2 type=idle algo=zdense-max max_pages=512'
	same "$(batches)" '2 type=idle algo=zdense-max max_pages=512'
	same "$(batches)" ''
	# A reset clears the counters.
	device 1000
	same "$(batches)" '2 type=idle algo=zdense-max max_pages=512'
	device $((1 << 20))
	same "$(batches)" '256 type=idle algo=zdense-max max_pages=4096'
}

test_recompression_takes_zdense_max_or_the_last_algorithm()
{
	device 100
	put $zram/recomp_algorithm '#1: lz4 [zstd] zdense-max' '#2: lz4 zstd [zdense-max]' '#3: [lz4] zstd'
	same "$(batches)" '1 type=idle algo=zdense-max max_pages=512'
	put $zram/recomp_algorithm '#2: [lz4] zstd zdense-max' '#3: lz4 [zstd] zdense-max'
	same "$(batches)" '1 type=idle algo=zstd max_pages=512'
}

# fails_for COUNT: writes to "recompress" fail until the script has paused so often.
fails_for()
{
	: >pauses
	ln -sfn . $zram/recompress
	mock bin/sleep 'echo >>pauses' "[ \$(wc -l <pauses) -lt $1 ] || ln -sfn /dev/stderr $zram/recompress"
}

test_recompression_goes_on_after_a_failed_batch()
{
	device 5000
	batches >/dev/null
	fails_for 3
	run systemd/recompress.sh 2>&1 | cat >log
	same "$(grep -c ^type=idle log)" 10
	# Pages have been skipped, so the next run has work though nothing was swapped.
	same "$(batches)" '10 type=idle algo=zdense-max max_pages=512'
}

test_recompression_that_keeps_failing_ends_and_marks_the_pages()
{
	device 5000
	fails_for 100
	refuses 1 'zram0: recompressing keeps failing' run systemd/recompress.sh
	has $zram/compact 1
	has $zram/idle all
}

test_the_marks_of_writeback_are_left_alone()
{
	device 5000
	put $zram/backing_dev /dev/loop0
	same "$(batches)" ''
	has out 'belong to writeback'
	[[ ! -e $zram/idle ]]
}

run_tests "$@"
