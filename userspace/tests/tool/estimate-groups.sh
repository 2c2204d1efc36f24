#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# For a guest: zdense estimate on names, cgroups, units and --all, and its advice.
# shellcheck source=userspace/tests/tap.sh
. "$(dirname "$0")/../tap.sh"

grep -qw zdense_guest=1 /proc/cmdline || { echo "$0: runs only in a guest" >&2 && exit 1; }

bin=/usr/local/bin
cgroups=/sys/fs/cgroup
mkdir -p /etc
echo 'nobody:x:65534:65534::/:/bin/sh' >/etc/passwd
head -c 4096 /dev/urandom >/mapped

as_user()
{
	su nobody -c "exec $(printf '%q ' "$@")"
}

# start COMMAND...: it prints a line when it is ready, and then waits for input.
# It is in the cgroup $into if that is set, and ends with the test. Sets "pid".
start()
{
	[[ -p input ]] || { mkfifo input ready && exec 8<>input 9<>ready && trap stop EXIT; }
	(
		[[ -z ${into-} ]] || { mkdir -p "$into" && echo 0 >"$into/cgroup.procs"; }
		exec env -i "$@" <input >ready 8>&- 9>&-
	) &
	pid=$!
	read -r -t 200 -u 9
}

stop()
{
	exec 8>&-
	wait
	cd /
	if grep -q " $cgroups " /proc/mounts; then
		find $cgroups -mindepth 1 -depth -type d -exec rmdir {} + 2>/dev/null || :
		umount $cgroups/memory $cgroups/systemd 2>/dev/null || :
		umount $cgroups
	fi
}

# start_shell [NAME]: a small process, which runs a program of that name.
start_shell()
{
	local program=$bin/bash

	if (($#)); then
		mkdir -p programs
		program=programs/$1
		[[ -e $program ]] || cp $bin/bash "$program"
	fi
	start "$program" -c 'echo; read -r'
}

estimate=("$bin/zdense" estimate -a zdense-fast)

# finds COUNT ARGUMENT...: they name so many processes, in one group.
finds()
{
	"${estimate[@]}" -n 16 "${@:2}" >out
	same "$(sed -n 's/.* (\([0-9]*\) process\(es\)\?)$/\1/p' out)" "$1"
}

# data_is LOW HIGH: the first source in "out" has so many MiB of data.
data_is()
{
	awk -v low="$1" -v high="$2" 'NR == 2 { exit !($2 == "MiB" && $1 >= low && $1 <= high) }' out ||
		fail "not $1 to $2 MiB:" "$(<out)"
}

test_shared_pages_count_once_for_root_and_for_a_user()
{
	start su nobody -c "exec env -i $bin/hold-memory /mapped forks"
	"${estimate[@]}" -n 512 hold-memory >out
	has out '  hold-memory \(4 processes\)$'
	data_is 22.5 23.8
	as_user "${estimate[@]}" -n 512 hold-memory >out
	data_is 22.5 23.8

	# Root's processes are left out, and the kernel's threads are not even counted.
	as_user "${estimate[@]}" -n 512 --all >out 2>message
	has out '  all \(4 processes\)$'
	data_is 22.5 23.8
	has message 'not permitted to read [3-9] of [0-9]+ processes; try as root'
	"${estimate[@]}" -n 512 --all >out 2>message
	has out '  all \(([7-9]|1[0-3]) processes\)$'
	data_is 23 27
	lacks message .
}

test_all_gives_no_advice_on_a_small_part_of_the_memory()
{
	local none='too little to judge this machine by; run: sudo zdense estimate --all$'

	start su nobody -c "exec $bin/bash -c 'echo; read -r'"
	as_user "${estimate[@]}" -n 64 --all >out
	has out "$none"
	lacks out 'zdense enable'
	as_user "${estimate[@]}" -n 64 --all --json >out
	has out '"command": null'
	has <(as_user "${estimate[@]}" -n 64 bash) '^With zramdense, '
	has <("${estimate[@]}" -n 64 --all) '^With zramdense, '

	start su nobody -c "exec env -i $bin/hold-memory /mapped"
	has <(as_user "${estimate[@]}" -n 64 --all) '^With zramdense, '
	# dd holds its block until that is read.
	start $bin/bash -c 'dd if=/dev/zero bs=220M count=1 | { head -c 1 >/dev/null; echo; read -r <input; }'
	has <(as_user "${estimate[@]}" -n 64 --all) "$none"
}

test_what_may_not_be_read_is_an_error()
{
	start_shell secret
	refuses 1 'secret: not permitted to read .*; try as root' as_user "${estimate[@]}" secret
	refuses 1 'all: not permitted to read .*; try as root' as_user "${estimate[@]}" --all
	refuses 1 'kthreadd: has no process with memory' "${estimate[@]}" kthreadd
	refuses 1 'zdense: No such file or directory, and no process or running unit' "${estimate[@]}" zdense
	refuses 1 'x: no process has that name' "${estimate[@]}" --name x
	refuses 2 'cannot be empty' "${estimate[@]}" --name ''
}

test_long_and_odd_names_match_exactly()
{
	local odd=$'a) *"\n\xff\e'

	start_shell a-name-of-many-letters
	start_shell a-name-of-many-letters
	start_shell a-name-of-many-words
	printf '#!%s\necho; read -r\n' $bin/bash >programs/a-name-of-many-lines
	chmod +x programs/*
	start programs/a-name-of-many-lines
	start_shell "$odd"
	rm -r programs
	finds 2 a-name-of-many-letters
	finds 1 a-name-of-many-words
	finds 1 a-name-of-many-lines
	finds 4 a-name-of-many-
	refuses 1 'no process' "${estimate[@]}" a-name-of-many-l
	refuses 1 'no process' "${estimate[@]}" 'a-name*'
	finds 1 "$odd"
	lacks out $'\e'
	"${estimate[@]}" -n 16 --json "$odd" >out
	grep -qF '"name": "a) *\u0022\u000a'$'\xef\xbf\xbd''\u001b",' out
}

test_a_process_that_renames_itself_keeps_its_programs_name()
{
	cp $bin/bash browser
	start ./browser -c 'echo -n "Web Content" >/proc/$$/comm; echo; read -r'
	finds 1 'Web Content'
	finds 1 --name browser

	# A file comes first, but not a directory.
	finds '' browser 2>message
	has message 'browser is taken as a file; .* use --name'
	rm browser
	mkdir browser
	finds 1 browser
}

test_completion_offers_names_as_text()
{
	# shellcheck source=userspace/packaging/completion.bash
	. /tmp/completion.bash
	# shellcheck disable=SC2016 # it must not be expanded
	start_shell 'odd $(>ran)'
	COMP_WORDS=(zdense estimate --name od) COMP_CWORD=3
	_zdense zdense od --name
	# shellcheck disable=SC2016
	same "${COMPREPLY[*]}" 'odd\ \$\(\>ran\)'
	[[ ! -e ran ]]
}

test_a_process_counts_once()
{
	start_shell twin
	start_shell twin
	finds 2 twin twin --name twin
	finds 1 twin "$pid"
	has out "process $pid \(twin\)$"
	"${estimate[@]}" -n 16 --all twin >out
	has out '  twin \(2 processes\)$'
	has out '  all others \('
}

test_cgroups_of_version_2_nest()
{
	mount -t cgroup2 none $cgroups
	into=$cgroups/a start_shell
	into="$cgroups/a/b c/d" start_shell
	into=$cgroups/ab start_shell
	finds 2 $cgroups/a
	finds 2 --cgroup /a
	finds 1 'a/b c'
	mkdir $cgroups/empty $cgroups/ab/threads
	echo threaded >$cgroups/ab/threads/cgroup.type
	echo "$pid" >$cgroups/ab/threads/cgroup.threads
	finds 1 --cgroup ab/threads
	finds 1 --cgroup ab
	refuses 1 'cgroup empty: has no process' "${estimate[@]}" --cgroup empty
	refuses 1 'cgroup /tmp: no such cgroup' "${estimate[@]}" --cgroup /tmp
}

# check_units ROOT: as systemd lays them out there.
check_units()
{
	local user=$1/user.slice/user-1000.slice/user@1000.service

	into=$1/system.slice/bus.service start_shell
	into=$1/system.slice/bus.service/worker start_shell
	into=$1/system.slice/_cpu.service start_shell
	into=$1/'system.slice/system-a\x2db.slice/a\x2db@1.service' start_shell
	into=$1/machine.slice/box.scope/system.slice/bus.service start_shell
	into=$user/session.slice/bus.service start_shell
	into=$user/app.slice/app-editor-17.scope start_shell
	finds 2 bus.service
	finds 2 bus
	finds 1 --user-unit bus
	finds 1 --unit cpu
	finds 1 --unit 'a\x2db@1'
	finds 1 'app-editor-*.scope'
	finds 4 system.slice
	finds 2 user@1000.service
	refuses 1 'user unit cpu: no such unit is running' "${estimate[@]}" --user-unit cpu
}

test_units_on_version_2()
{
	mount -t cgroup2 none $cgroups
	check_units $cgroups
}

test_units_and_cgroups_on_version_1()
{
	mount -t tmpfs none $cgroups
	mkdir $cgroups/systemd
	mount -t cgroup -o none,name=systemd none $cgroups/systemd
	check_units $cgroups/systemd
	finds 4 --cgroup /system.slice
	finds 2 $cgroups/systemd/user.slice
}

test_processes_may_come_and_go()
{
	local round

	start $bin/bash -c 'echo; until read -r -t 0; do /bin/sleep 0.05 & /bin/sleep 0.1; done'
	for ((round = 0; round < 10; round++)); do
		"${estimate[@]}" -n 64 --all >out 2>message
		lacks message .
	done
}

# advises PATTERN ARGUMENT...
advises()
{
	zdense estimate -n 64 "${@:2}" >out
	tail -n 1 out >sentence
	has sentence "$1"
}

# swap_to ALGORITHM
swap_to()
{
	swapoff /dev/zram0 2>/dev/null || :
	echo 1 >/sys/block/zram0/reset
	echo "$1" >/sys/block/zram0/comp_algorithm
	echo 64M >/sys/block/zram0/disksize
	mkswap /dev/zram0
	swapon /dev/zram0
}

test_the_advice_knows_what_swap_uses()
{
	local less='^With zramdense, these [0-9.]+ .iB would take about [0-9.]+ .iB of RAM, [0-9]+% less than with'

	head -c 4096 /dev/urandom >alike
	for _ in {1..12}; do
		cat alike alike >twice
		mv twice alike
	done
	head -c 100000 /dev/urandom >noise
	advises "$less zram and zstd; to get that, run: sudo zdense enable$" -a csn2 alike
	advises 'run: sudo zdense enable$' -a zdense-max alike
	advises "so there is little or no RAM to gain from 'sudo zdense enable'.$" -a zdense noise
	modprobe zram
	swap_to lz4
	advises "$less lz4, which swap uses now; to get that, run: sudo zdense enable$" -a zdense alike

	swap_to zstd

	# /proc/swaps has the name by which the device was opened.
	swapoff /dev/zram0
	cp -a /dev/zram0 /dev/other-name
	swapon /dev/other-name
	advises "$less zstd, which swap uses now" -a zdense alike
	swapoff /dev/other-name

	swap_to zdense
	advises "$less zdense, which swap uses now; to get that, run: sudo zdense enable$" -a zdense alike
	echo zdense-fast >/sys/module/zswap/parameters/compressor
	echo Y >/sys/module/zswap/parameters/enabled
	advises "$less zdense-fast, .*: sudo zdense enable$" -a zdense alike

	# In front of a disk, "zdense enable" stays with zswap.
	modprobe brd rd_nr=1 rd_size=1024
	mkswap /dev/ram0
	swapon /dev/ram0
	seq 100000 >numbers
	advises '^With zdense, .* less than with zdense-fast, .*: sudo zdense enable --algorithm zdense$' -a zdense numbers
	echo zdense >/sys/module/zswap/parameters/compressor
	advises '^With zdense, .*; swap uses zdense already' -a zdense numbers
	swapoff /dev/ram0
	echo N >/sys/module/zswap/parameters/enabled

	modprobe zramdense
	echo 64M >/sys/block/zramdense0/disksize
	mkswap /dev/zramdense0
	swapon /dev/zramdense0
	swapoff /dev/zram0
	advises '^With zramdense, .*; swap uses zramdense already, so there is nothing to turn on.$' -a zdense alike
	has <(zdense estimate -n 64 -a zdense --json alike) '"command": null'
	swapoff /dev/zramdense0
	rmmod zramdense
	swapon /dev/zram0
}

test_pages_in_swap_stay_there()
{
	local before

	mount -t cgroup2 none $cgroups
	echo +memory >$cgroups/cgroup.subtree_control
	swap_to lz4
	into=$cgroups/a start $bin/hold-memory /mapped
	echo 16M >$cgroups/a/memory.reclaim
	before=$(grep VmSwap "/proc/$pid/status")
	"${estimate[@]}" -n 10000 hold-memory >out
	has out '\(1 process\), and [0-9.]+ MiB in swap, not read$'
	same "$(grep VmSwap "/proc/$pid/status")" "$before"
}

run_tests "$@"
