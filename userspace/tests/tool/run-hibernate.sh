#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-hibernate.sh BUILD KERNEL
# After "zdense enable", a guest hibernates to its disk with data in the device, and
# powers off. A second guest resumes it, and the first one's script goes on there.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"
# shellcheck source=userspace/tests/tap.sh
. "$guest_dir/../tap.sh"

(($# == 2)) || die "usage: BUILD KERNEL"
build=$(realpath "$1") kernel=$2

in_guest()
{
	"$guest_dir/run.sh" -C Nehalem -c 1 -m 256 -k "$kernel" -b "$build/guest/$kernel" -d disk \
		-p "$build/zdense" sh -ec "$1"
}

test_the_device_keeps_its_data_through_hibernation()
{
	truncate -s 256M disk
	# shellcheck disable=SC2016 # the guest expands it
	in_guest '
		mkdir -p /etc /var/lib
		mkswap /dev/vda
		swapon /dev/vda
		zdense enable
		mount -t cgroup2 none /sys/fs/cgroup
		mount -t tmpfs none /mnt
		seq 3000000 | tee /mnt/data | md5sum >sum
		echo 1G >/sys/fs/cgroup/memory.reclaim || :
		[ "$(awk "/zramdense0/ { print \$4 }" /proc/swaps)" -gt 20000 ]
		cat /sys/block/vda/dev >/sys/power/resume
		echo shutdown >/sys/power/disk
		echo hibernating
		echo disk >/sys/power/state
		zdense status --check
		md5sum </mnt/data | cmp - sum
		echo resumed' >first 2>&1 || :
	has first '^hibernating'
	lacks first '^resumed'
	in_guest 'cat /sys/block/vda/dev >/sys/power/resume' | tee second
	has second '^resumed'
}

run_tests
