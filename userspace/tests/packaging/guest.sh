#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What debian.sh and debian-arm64.sh check in their guests. Never run this on a real machine.
# shellcheck source=userspace/tests/tap.sh
. "$(dirname "$0")/tap.sh"
# shellcheck source=userspace/tests/packaging/guest-enable.sh
. "$(dirname "$0")/guest-enable.sh"

zram=/sys/block/zram0
zswap=/sys/module/zswap/parameters
generator_config=/etc/systemd/zram-generator.conf.d/zdense.conf

as_user()
{
	quietly su - user -c "set -e; $1"
}

example()
{
	local tool

	tool=$(command -v zdense)
	install -D -m 644 "${tool%/bin/zdense}/share/doc/zdense/examples/$1" "$2"
}

algorithm()
{
	sed 's/.*\[\(.*\)\].*/\1/' $zram/comp_algorithm
}

# mm_stat FIELD: 1 is the bytes stored, 2 what they are compressed to.
mm_stat()
{
	awk -v field="$1" '{ print $field }' $zram/mm_stat
}

# Too little memory for the copy drives most of its 22 MiB to swap.
swap_out()
{
	[[ -e /var/tmp/data ]] || seq 3000000 >/var/tmp/data
	systemd-run --quiet --scope -p MemoryMax=8M cp /var/tmp/data /dev/shm/data
}

swap_in()
{
	cmp /var/tmp/data /dev/shm/data
	rm /dev/shm/data
}

# swaps_through ALGORITHM: pages go to zram0, shrink, and come back intact.
swaps_through()
{
	has /proc/swaps '^/dev/zram0 '
	same "$(algorithm)" "$1"
	swap_out
	echo "Linux $(uname -r), $1: $(mm_stat 1) bytes in $(mm_stat 2)"
	(($(mm_stat 1) > 10 << 20 && $(mm_stat 2) < $(mm_stat 1)))
	swap_in
}

stop_swap()
{
	systemctl stop zramswap dev-zram0.swap systemd-zram-setup@zram0
	modprobe -r zram
}

start_generator()
{
	modprobe zram
	systemctl daemon-reload
	systemctl start dev-zram0.swap
}

start_zram_tools()
{
	stop_swap
	example zramswap /etc/default/zramswap
	# Or zram-generator would claim the device as soon as it appears.
	systemctl mask --runtime --quiet systemd-zram-setup@zram0
	systemctl start zramswap
}

swap_state()
{
	cut -f1-3 /proc/swaps
	cat $zram/{comp_algorithm,disksize} $zswap/{enabled,compressor}
	grep -c zdense /proc/modules || :
	systemctl is-active zdense-recompress.timer || :
}

test_install_leaves_swap_alone()
{
	swap_state >before
	as_user '. /opt/test/install'
	swap_state | diff before -
	same "$(systemctl is-enabled zdense-recompress.timer || :)" disabled
	dkms status
	has <(modinfo -F signer zdense) DKMS
}

test_swap_is_stock()
{
	[[ $(algorithm) != zdense* ]]
	swaps_through "$(algorithm)"
	zdense status | tee out
	has out 'fell back to swap without zdense'
}

test_zswap_is_set_at_boot()
{
	same "$(cat $zswap/{enabled,compressor} | xargs)" 'Y zdense'
	[[ ! -e $zswap/zpool ]] || same "$(<$zswap/zpool)" zsmalloc
	swap_out
	zdense status >out
	has <(grep -A1 '^zswap: zdense, on' out) 'holds [1-9][0-9][.0-9]* MiB .* saves'
	swap_in
	echo N >$zswap/enabled
}

test_zswap_is_stock()
{
	has <(zdense status) '^zswap: lzo, on'
	same "$(<$zswap/enabled)" Y
	echo N >$zswap/enabled
}

test_status_names_the_failed_build()
{
	zdense status -v | tr -s '\n ' ' ' >out
	has out 'the last build failed; see /var/lib/dkms/zdense/'
	has "$(grep -o '/var/lib/[^ ]*make.log' out | sed 1q)" 'this kernel has changed'
}

test_zramctl()
{
	local device

	device=$(zramctl --find --size 32M --algorithm zdense-max)
	seq -f %07.0f 131072 | tee data >"$device"
	same "$(zramctl --noheadings --raw --output ALGORITHM,DATA "$device")" 'zdense-max 1M'
	cmp -n 1M data "$device"
	has <(zdense estimate -a csn2 -n 64 "$device") '^zstd .* 100% '
	udevadm settle
	zramctl --reset "$device"
}

# The first run marks the pages, and the second finds them idle.
recompresses()
{
	local before

	has $zram/recomp_algorithm '\[zdense-max\]'
	swap_out
	before=$(mm_stat 2)
	systemctl start zdense-recompress.service
	same "$(mm_stat 2)" "$before"
	systemctl enable --quiet --now zdense-recompress.timer
	eventually has_shrunk "$before"
	systemctl start zdense-recompress.service
	echo "recompressed $before bytes to $(mm_stat 2)"
	has <(systemctl show -p LastTriggerUSec zdense-recompress.timer) '=.'
	systemctl stop zdense-recompress.timer
	swap_in
}

has_shrunk()
{
	sleep 1
	(($(mm_stat 2) < $1))
}

# generator_example_recompresses FILE ALGORITHM
generator_example_recompresses()
{
	stop_swap
	example "$1" $generator_config
	start_generator
	same "$(algorithm)" "$2"
	recompresses
}

test_generator_examples_recompress()
{
	generator_example_recompresses zram-generator-fast.conf zdense-fast
	generator_example_recompresses zram-generator.conf zdense
}

test_drop_in_example_recompresses()
{
	stop_swap
	install -D -m 644 <(printf '[zram0]\ncompression-algorithm = zdense\n') $generator_config
	example zram-setup-recompress.conf /etc/systemd/system/systemd-zram-setup@.service.d/zdense.conf
	start_generator
	recompresses
}

test_zram_tools_example()
{
	start_zram_tools
	swaps_through zdense
}

test_zram_tools_example_recompresses()
{
	test_zram_tools_example
	recompresses
}

test_zram_tools_example_falls_back()
{
	start_zram_tools
	swaps_through zstd
}

test_secure_boot_is_on()
{
	has <(mokutil --sb-state) 'SecureBoot enabled'
	lacks /sys/kernel/security/lockdown '\[none\]'
}

test_ask_to_enrol_the_key()
{
	refuses 1 'Key was rejected' modprobe zdense
	has <(zdense status -v) 'mokutil --import /var/lib/dkms/mok.pub'
	printf 'secret\nsecret\n' | mokutil --import /var/lib/dkms/mok.pub
	# The emulator's own typing is no quicker than its processor.
	mokutil --timeout 120
}

# What enable wrote is the administrator's, and stays.
nothing_else_is_left()
{
	same "$(dkms status)" ''
	same "$(find /etc/{dkms,kernel,systemd/system/*.wants} /usr /var/lib/dkms -name '*zdense*' \
		! -name zdense-test.service ! -name zdense-swap.service)" ''
	has <(modinfo -n zram) '/kernel/drivers/block/zram/'
	lacks <(dpkg --verify "linux-image-$(uname -r)") 'zram'
}

test_purge_restores_the_stock_driver()
{
	as_user 'sudo apt purge zdense-dkms zdense'
	# Swap that is in use goes on working.
	swap_out
	swap_in
	nothing_else_is_left
	stop_swap
	[[ ! -d /sys/module/zdense ]] || lacks <(ls /sys/module/zdense/holders) '^zram$'
	start_generator
	has /proc/swaps '^/dev/zram0 '
	lacks $zram/comp_algorithm zdense
}

test_uninstall_leaves_nothing()
{
	as_user 'cd zdense && sudo make uninstall'
	nothing_else_is_left
}

IFS=, read -ra names < <(sed -n 's/.*zdense\.tests=\([^ ]*\).*/\1/p' /proc/cmdline)
((${#names[@]})) || fail "this runs only in debian.sh's guests" || exit
PATIENCE=300 VERBOSE=1 run_tests "${names[@]/#/test_}"
# Setting a port's modes waits until its output has left.
stty -F /dev/ttyS1 sane
