#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-redis.sh BUILD OUT ALGORITHMS
#
# For each algorithm, boot a small guest that swaps to zram, and fill Redis until
# it is killed. OUT gets a line of the kernel's release and the MiB of RAM, then
# for each algorithm: name, records held, bytes held by Redis's own count.
set -euo pipefail
# shellcheck source=userspace/guest/common.sh
. "$(dirname "$0")/../../guest/common.sh"

here=$(dirname "$0")
build=$1 out=$2 algorithms=$3
ram=128
# A batch of records fills one slot of the disk; there are more than can fit.
slot_kib=1024
slots=400

# The server's own package would enable a service; this one has the same program.
"$guest_dir/install-packages.sh" redis-tools dict-foldoc pci.ids
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
ln -s "$(command -v redis-check-rdb)" "$work/redis-server"
zcat /usr/share/dictd/foldoc.dict.dz |
	perl "$here/forum-records.pl" $slots $((slot_kib * 1024)) /usr/share/misc/pci.ids >"$work/records"

echo "$(<"$("$guest_dir/fetch-kernel.sh" 6.1)/release") $ram" >"$work/result"
for algorithm in ${algorithms//,/ }; do
	say "bench: filling Redis with $algorithm"
	"$guest_dir/run.sh" -k 6.1 -b "$build/guest/6.1" -m $ram -c 1 -t 1800 -d "$work/records" \
		-p "$work/redis-server" -p redis-cli -f "$here/guest-redis.sh" \
		sh guest-redis.sh "$algorithm" $slots $slot_kib >"$work/log" ||
		die "the guest failed: $(tail "$work/log")"
	grep '^held ' "$work/log" | sed -n "\$s/held/$algorithm/p" >>"$work/result"
done
mkdir -p "$(dirname "$out")"
cp "$work/result" "$out"
