#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: sandbox.sh ROOT COMMAND...
#
# Run a command inside an unpacked root, as an ordinary user, with an empty
# environment, no network and a fresh /tmp. The workloads are at /recipe.
# Killing this process kills all that it started.
set -euo pipefail

if [ "$1" != --inside ]; then
	exec env -i "$(command -v unshare)" --map-root-user --mount --net --ipc --uts --pid \
		--kill-child /bin/bash "$0" --inside "$@"
fi

root=$2
shift 2
hostname corpus
mount -t proc proc "$root/proc"
mount --rbind /sys "$root/sys"
mount -t tmpfs tmpfs "$root/tmp"
mount -t tmpfs tmpfs "$root/dev"
for device in null zero random urandom; do
	touch "$root/dev/$device"
	mount --bind "/dev/$device" "$root/dev/$device"
done
mkdir "$root/dev/shm"
ln -s /proc/self/fd "$root/dev/fd"
mount --bind -o ro "$(dirname "$0")/workloads" "$root/recipe"
exec unshare --map-user=1000 --map-group=1000 --root="$root" --wd=/tmp \
	/usr/bin/env -i "$@"
