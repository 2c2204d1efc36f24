#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-hibernate.sh BUILD KERNEL [TEST]...
# After "zdense enable", a guest hibernates to its disk with data in the device, and
# powers off. A second guest resumes it, and the first one's script goes on there.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"
# shellcheck source=userspace/tests/tap.sh
. "$guest_dir/../tap.sh"

(($# >= 2)) || die "usage: BUILD KERNEL [TEST]..."
build=$(realpath "$1") kernel=$2

# in_guest MIB SCRIPT
in_guest()
{
	"$guest_dir/run.sh" -C Nehalem -c 1 -m "$1" -k "$kernel" -b "$build/guest/$kernel" -d disk \
		-p "$build/zdense" sh -ec "$2"
}

# hibernates_with MIB COMMAND: a guest of that size swaps out what COMMAND prints.
hibernates_with()
{
	truncate -s $((2 * $1))M disk
	# shellcheck disable=SC2016 # the guest expands it
	in_guest "$1" '
		mkdir -p /etc /var/lib
		mkswap /dev/vda
		swapon /dev/vda
		cat /sys/block/vda/dev >/sys/power/resume
		zdense enable
		mount -t cgroup2 none /sys/fs/cgroup
		mount -t tmpfs -o size=100% none /mnt
		{ '"$2"'; } >/mnt/data
		md5sum /mnt/data >sum
		echo 1G >/sys/fs/cgroup/memory.reclaim || :
		cat /proc/swaps
		[ "$(awk "/zramdense0/ { print \$4 }" /proc/swaps)" -gt 20000 ]
		echo shutdown >/sys/power/disk
		echo hibernating
		echo disk >/sys/power/state
		zdense status --check
		md5sum /mnt/data | cmp - sum
		echo resumed' >first 2>&1 || :
	cat first
	has first '^hibernating'
	lacks first '^resumed'
	in_guest "$1" 'cat /sys/block/vda/dev >/sys/power/resume' | tee second
	has second '^resumed'
}

test_the_device_keeps_its_data_through_hibernation()
{
	hibernates_with 256 'seq 3000000'
}

# The device's RAM is part of the image, and the kernel needs as much again for a copy.
test_a_device_full_of_noise_leaves_room_for_the_image()
{
	# shellcheck disable=SC2016 # the guest expands it
	hibernates_with 512 'head -c 1048576 /dev/urandom >noise; for _ in $(seq 250); do cat noise; done'
}

run_tests "${@:3}"
