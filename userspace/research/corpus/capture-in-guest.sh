#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: capture-in-guest.sh KERNEL SAMPLER ROOT WORKLOAD PROCESSES OUTPUT [DIVISOR]
#
# As capture.sh, but in a guest with one of fetch-kernel.sh's kernels: for arm64
# programs, and for 32-bit ones, which not every host's kernel runs.
# shellcheck disable=SC2016 # the guest's shell expands them
set -euo pipefail

here=$(dirname "$(realpath "$0")")
kernel=$1 sampler=$2 root=$3 workload=$4 processes=$5 output=$6 divisor=${7:-1}
PATH=$PATH:/usr/sbin:/sbin

if [[ ! -e $root.img ]]; then
	"$here/../../tests/guest/install-packages.sh" e2fsprogs
	rm -f "$root.part"
	mkfs.ext4 -q -O ^has_journal -d "$root" "$root.part" "$(($(du -sm "$root" | cut -f1) * 5 / 4))M" >/dev/null
	mv "$root.part" "$root.img"
fi

# BusyBox cannot run capture.sh. An x86-64 guest gets the host's tools for that,
# and an arm64 guest those of the root.
if [[ $kernel == *-arm64* ]]; then
	tools=()
	link_tools='ln -s /mnt/usr/lib/*aarch64* /lib
		ln -s /mnt/usr/bin/bash /bin
		for tool in unshare mount pgrep; do ln -s /mnt/usr/bin/$tool /usr/local/bin; done'
else
	tools=(-p bash -p unshare -p mount -p pgrep -f /bin/bash:/bin/bash)
	link_tools=:
fi

# The pages come back as an archive on a second disk.
archive=$(mktemp)
trap 'rm -f "$archive"' EXIT
truncate -s 16M "$archive"
"$here/../../tests/guest/run.sh" -k "$kernel" -n -m 2048 -c 1 -M ext4 -M crc32c_generic \
	-d "$root.img" -d "$archive" "${tools[@]}" -p "$sampler" -f "$here" \
	sh -ec 'modprobe ext4
		mount -o ro /dev/vda /mnt
		'"$link_tools"'
		/tmp/corpus/capture.sh sample-pages /mnt "$0" "$1" /tmp/pages "$2"
		tar -cf /dev/vdb pages
		sync' "$workload" "$processes" "$divisor"
tar -xOf "$archive" pages >"$output.part"
mv "$output.part" "$output"
