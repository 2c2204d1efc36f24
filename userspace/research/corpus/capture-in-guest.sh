#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: capture-in-guest.sh SAMPLER ROOT WORKLOAD PROCESSES OUTPUT
#
# As capture.sh, but in a guest, as not every kernel runs 32-bit programs.
set -euo pipefail

here=$(dirname "$(realpath "$0")")
sampler=$1 root=$2 workload=$3 processes=$4 output=$5
PATH=$PATH:/usr/sbin:/sbin

if [[ ! -e $root.img ]]; then
	"$here/../../tests/guest/install-packages.sh" e2fsprogs
	rm -f "$root.part"
	mkfs.ext4 -q -O ^has_journal -d "$root" "$root.part" "$(($(du -sm "$root" | cut -f1) * 5 / 4))M" >/dev/null
	mv "$root.part" "$root.img"
fi

# The pages come back as an archive on a second disk.
archive=$(mktemp)
trap 'rm -f "$archive"' EXIT
truncate -s 16M "$archive"
# shellcheck disable=SC2016 # the guest's shell expands them
"$here/../../tests/guest/run.sh" -m 2048 -M ext4 -M crc32c_generic -d "$root.img" -d "$archive" \
	-p bash -p unshare -p mount -p pgrep -p "$sampler" -f /bin/bash:/bin/bash -f "$here" \
	sh -ec 'modprobe ext4
		mount -o ro /dev/vda /mnt
		/tmp/corpus/capture.sh sample-pages /mnt "$0" "$1" /tmp/pages
		tar -cf /dev/vdb pages
		sync' "$workload" "$processes"
tar -xOf "$archive" pages >"$output.part"
mv "$output.part" "$output"
