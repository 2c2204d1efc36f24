# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The part of guest.sh that checks zdense enable and disable under systemd.

filler=/sys/fs/cgroup/filler
hogs=0

# Push more data out than the manager's 48 MiB of swap can take.
fill_swap()
{
	[[ -e /var/tmp/filler ]] || seq 7000000 >/var/tmp/filler
	mkdir -p $filler
	[[ -e /dev/shm/filler ]] ||
		sh -c "echo \$\$ >$filler/cgroup.procs && exec cp /var/tmp/filler /dev/shm"
	echo 1G 2>/dev/null >$filler/memory.reclaim || :
	(($(<$filler/memory.swap.current) > 45 << 20))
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
	as_user 'zdense status --check'
	cat log
	has log "^zdense: enabled, in use, route $1$"
	lacks <(grep -v -e 'nearly full' -e thrashing log) WARNING
	same "$(systemctl --failed --plain --no-legend)" ''
	lacks <(journalctl -b -p warning -t systemd) 'ordering cycle|appeared twice'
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

# The README's commands, and disable, each with swap full.
test_the_readme_enables_the_device()
{
	system_state >/var/tmp/state
	fill_swap
	as_user '. /opt/test/swap'
	cat log
	route_is device
	check_filler
	disable_with_swap_full
	as_user 'sudo zdense enable --verify'
}

test_enable()
{
	system_state >/var/tmp/state
	as_user 'sudo zdense enable --verify'
	route_is device
}

swaps_through_the_device()
{
	swap_out
	zdense status | tee out
	has <(grep -A1 '^zramdense0' out) 'holds [1-9][0-9][.0-9]* MiB .* saves'
	swap_in
}

test_the_device_has_lasted()
{
	route_is device
	swaps_through_the_device
	has out '^    verify: on, 0 failures$'
	same "$(systemctl is-active zdense-boot systemd-modules-load | xargs)" 'active active'
}

test_enable_zram()
{
	system_state >/var/tmp/state
	as_user 'sudo zdense enable --route zram'
	route_is zram
}

test_zram_has_lasted()
{
	route_is zram
	same "$(systemctl is-active zdense-recompress.timer)" active
	systemctl start zdense-recompress.service
	has <(journalctl -u zdense-recompress) 'zram1: .* KiB after'
}

test_the_boot_fell_back_to_the_device()
{
	swaps_through_the_device
	has out 'WARNING: this boot fell back to device'
}

# That also starts each swap unit that is wanted, and not active.
start_a_service()
{
	systemd-run --quiet --property Type=oneshot true
	eventually has_no_jobs
}

has_no_jobs()
{
	[[ -z $(systemctl list-jobs --no-legend) ]]
}

# Ahead of a disk, the manager's device is drained, and systemd then resets it.
test_the_managers_device_is_put_back()
{
	dd if=/dev/zero of=/var/tmp/swap bs=1M count=32 status=none
	chmod 600 /var/tmp/swap
	mkswap -q /var/tmp/swap
	swapon /var/tmp/swap
	sort /proc/swaps | awk '{ print $1, $3, $5 }' >before
	as_user 'sudo zdense enable'
	cat log
	start_a_service
	route_is device
	lacks /proc/swaps zram0
	as_user 'sudo zdense disable'
	start_a_service
	same "$(systemctl --failed --plain --no-legend)" ''
	sort /proc/swaps | awk '{ print $1, $3, $5 }' | diff before -
	swapoff /var/tmp/swap
}

# hog KIND PROPERTY...: a service in hog.slice, which has those properties, fills memory.
hog()
{
	systemctl set-property --runtime hog.slice "${@:2}"
	systemd-run --quiet --wait --collect --slice hog.slice --unit "hog-$((++hogs))" \
		-p StandardOutput=truncate:/run/reached /opt/test/fill-memory 10000 "$1" || :
	echo "$1: $(tail -n 1 /run/reached) MiB"
	same "$(grep oom_kill /proc/vmstat)" 'oom_kill 0'
	eventually has_one_device
}

has_one_device()
{
	(($(grep -c zramdense /proc/swaps) == 1))
}

grows()
{
	sleep 1
	systemctl is-active --quiet zdense-grow && ! systemctl is-active zdense-swap | grep -q activating
}

# As when it is installed after zdense.
test_earlyoom_acts_once_it_is_started()
{
	as_user 'sudo zdense enable'
	systemctl enable --quiet --now earlyoom
	eventually grows
	route_is device
	hog hex MemoryMax=infinity
	lacks /proc/swaps zram0
	has <(journalctl -b -u earlyoom) 'sending SIG(TERM|KILL) to process .*fill-memory'
	systemctl kill --signal KILL zdense-grow
	eventually grows
	systemctl disable --quiet earlyoom
	systemctl enable --quiet systemd-oomd
}

test_oomd_acts_on_swap()
{
	local kind

	route_is device
	for kind in records hex; do
		hog $kind ManagedOOMSwap=kill
		has <(journalctl -b -u systemd-oomd) "Killed /hog.slice/hog-$hogs.service due to memory used .* and swap used"
	done
}

# How much of its time the job waits depends on the emulator, so the limit is a low one.
test_oomd_acts_on_pressure()
{
	systemctl set-property --runtime hog.slice ManagedOOMSwap=auto MemoryHigh=32M \
		ManagedOOMMemoryPressure=kill ManagedOOMMemoryPressureLimit=20%
	systemd-run --quiet --collect --slice hog.slice --unit thrash \
		sh -c 'seq 12000000 >/dev/shm/numbers; while cat /dev/shm/numbers >/dev/null; do :; done'
	eventually has_stopped thrash
	journalctl -b -u systemd-oomd | grep 'Killed /hog.slice/thrash.service due to memory pressure'
	rm /dev/shm/numbers
}

has_stopped()
{
	sleep 2
	! systemctl is-active --quiet "$1"
}

test_disable_ends_the_growth()
{
	route_is device
	as_user 'sudo zdense disable'
	eventually has_stopped zdense-grow
	same "$(awk '/^\// { print $1 }' /proc/swaps)" /dev/zram0
	same "$(systemctl --failed --plain --no-legend)" ''
}

test_the_second_release_enables()
{
	system_state >/var/tmp/state
	same "$(zdense --version) $(modinfo -F version zdense)" 'zdense 2.0.0 2.0.0'
	as_user 'sudo zdense enable --verify'
	cat log
	has <(find /etc/systemd) zz-zdense.conf
}

test_an_upgrade_migrates_the_set_up()
{
	fill_swap
	cp /proc/swaps before
	as_user '. /opt/test/install'
	lacks <(dkms status) '/2\.0\.0'
	lacks <(find /etc/systemd) zz-zdense.conf
	diff <(cut -f1 before) <(cut -f1 /proc/swaps)
	check_filler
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
	as_user 'sudo zdense enable --verify'
	route_is device
}

test_swap_outlives_zdense()
{
	has <(journalctl -b -u zdense-swap) Finished
	swap_out
	has /proc/swaps '^/dev/zram[0-9]+\s+partition\s+[0-9]+\s+[0-9]{5}'
	swap_in
}
