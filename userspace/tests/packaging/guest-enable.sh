# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The part of guest.sh that checks zdense enable and disable under systemd.

filler=/sys/fs/cgroup/filler

# The share of all swap that is in use, in percent.
swap_use()
{
	awk 'NR > 1 { size += $3; used += $4 } END { print int(100 * used / size) }' /proc/swaps
}

# Push more data out than the 48 MiB of swap can take.
fill_swap()
{
	[[ -e /var/tmp/filler ]] || seq 7000000 >/var/tmp/filler
	mkdir -p $filler
	[[ -e /dev/shm/filler ]] ||
		sh -c "echo \$\$ >$filler/cgroup.procs && exec cp /var/tmp/filler /dev/shm"
	echo 1G 2>/dev/null >$filler/memory.reclaim || :
	echo "swap is $(swap_use)% full"
	(($(swap_use) >= 95))
}

check_filler()
{
	cmp /var/tmp/filler /dev/shm/filler
}

# All that disable is to put back.
system_state()
{
	awk '{ print $1, $3, $5 }' /proc/swaps
	grep -ho '\[[^]]*\]' /sys/block/zram*/*comp_algorithm
	grep . "${zswap:?}"/* /sys/block/zram*/queue/rotational
	systemctl is-active zdense-recompress.timer dev-zram0.swap zramswap || :
	find /etc/{default,modprobe.d,systemd,zdense} /var/lib/zdense -printf '%p %M %u %l\n' 2>/dev/null | sort || :
	md5sum /etc/default/zramswap
}

# route_is ROUTE: and status finds nothing amiss, nor systemd.
route_is()
{
	as_user 'zdense status'
	has log "^zdense: enabled, in use, route $1$"
	lacks log WARNING
	same "$(systemctl --failed --plain --no-legend)" ''
	lacks <(journalctl -b -p warning -t systemd) 'ordering cycle'
}

disable_with_swap_full()
{
	fill_swap
	as_user 'sudo zdense disable'
	cat log
	check_filler
	rm /dev/shm/filler
	system_state | diff /var/tmp/state -
}

# readme_takes ROUTE: the README's commands, and disable, each with swap full.
readme_takes()
{
	system_state >/var/tmp/state
	fill_swap
	as_user '. /opt/test/swap'
	cat log
	route_is "$1"
	check_filler
	disable_with_swap_full
	as_user 'sudo zdense enable --algorithm zdense --verify'
}

test_readme_takes_zram()
{
	readme_takes zram
}

test_readme_takes_zswap()
{
	readme_takes zswap-zram
}

test_enable()
{
	system_state >/var/tmp/state
	as_user 'sudo zdense enable --algorithm zdense --verify'
	route_is zram
}

test_zram_has_lasted()
{
	route_is zram
	swaps_through zdense
	has <(zdense status) '^    verify: on, 0 failures$'
	same "$(systemctl is-active zdense-boot systemd-modules-load | xargs)" 'active active'
}

swaps_through_zswap()
{
	swap_out
	zdense status | tee out
	has <(grep -A1 '^zswap: zdense, on' out) 'holds [1-9][0-9][.0-9]* MiB .* saves'
	swap_in
}

test_zswap_has_lasted()
{
	route_is zswap-zram
	same "$(cat /sys/block/zram*/queue/rotational)" 1
	swaps_through_zswap
}

test_the_boot_fell_back_to_zswap()
{
	swaps_through_zswap
	has out 'WARNING: this boot fell back from zram to zswap'
}

test_the_timer_runs()
{
	same "$(systemctl is-active zdense-recompress.timer)" active
	has "${zram:?}/recomp_algorithm" '\[zdense-max\]'
	systemctl start zdense-recompress.service
	has <(journalctl -u zdense-recompress) 'zram0: .* KiB after'
}

test_disable_after_a_boot()
{
	disable_with_swap_full
}

switch_generator_off()
{
	: >/etc/systemd/zram-generator.conf
}

test_switch_to_zram_tools()
{
	switch_generator_off
	printf 'ALGO=zstd\nSIZE=48\n' >/etc/default/zramswap
	systemctl enable --quiet zramswap
}

test_do_without_a_manager()
{
	switch_generator_off
	stop_swap
	: >/etc/default/zramswap
	as_user 'sudo zdense enable --algorithm zdense --verify'
	route_is zram
}

test_swap_outlives_zdense()
{
	same "$(systemctl is-active zdense-swap)" active
	swap_out
	has /proc/swaps '^/dev/zram[0-9]+\s+partition\s+[0-9]+\s+[0-9]{5}'
	swap_in
}
