#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# A guest's first process. The kernel's log goes to the first serial port, the
# command's output to the second, and its exit status to the third.

/bin/busybox --install -s /bin
export PATH=/usr/local/bin:/bin HOME=/tmp
mount -t devtmpfs dev /dev
mount -t proc proc /proc
mount -t sysfs sys /sys
mount -t debugfs debug /sys/kernel/debug
ln -s /proc/self/fd /dev/fd
echo /bin/modprobe >/proc/sys/kernel/modprobe
for port in 1 2; do
	stty -F /dev/ttyS$port raw -echo
done
if [ -e /disks ]; then
	modprobe virtio_pci
	modprobe virtio_blk
fi

# Keep what shows the result safe from a command that exhausts the memory.
echo -1000 >/proc/self/oom_score_adj
cd /tmp || exit
(
	echo 0 >/proc/self/oom_score_adj
	exec sh /command
) </dev/null >/dev/ttyS1 2>&1
status=$?
# Setting a port's modes waits until its output has left.
stty -F /dev/ttyS1 raw
echo $status >/dev/ttyS2
reboot -f
