#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-redis.sh BUILD OUT ALGORITHMS
#
# For each algorithm, boot a small guest that swaps to zram, and fill Redis until
# it is killed or stalls. OUT gets a line of the kernel's release and the MiB of RAM,
# then for each algorithm: name, records held, bytes held by Redis's own count.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../../tests/guest/common.sh"

here=$(dirname "$(realpath "$0")")
kernel=$1/bench-uml out=$2 algorithms=$3
ram=40
# More than can fit.
threads=180
# The seconds without another thousand records that count as a stall.
patience=60

# The server's own package would enable a service; this one has the same program.
"$guest_dir/install-packages.sh" redis-tools dict-foldoc pci.ids perl
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
ln -s "$(command -v redis-check-rdb)" "$work/redis-server"
zcat /usr/share/dictd/foldoc.dict.dz |
	perl "$here/forum-records.pl" $threads /usr/share/misc/pci.ids >"$work/commands"

echo "$(<"$kernel/release") $ram" >"$work/result"
for algorithm in ${algorithms//,/ }; do
	say "bench: filling Redis with $algorithm"
	rm -f "$work/stalled"
	"$guest_dir/in-uml.sh" "$kernel/vmlinux" $ram "$work" "$here/guest-redis.sh" "$algorithm" $patience
	! grep -E '^(ERR|WRONGTYPE|Invalid argument)' "$work/replies" || die "Redis refused a command"
	if [[ -e $work/stalled ]]; then
		say "bench: Redis was stopped, as it stalled for $patience seconds"
	elif ! grep -q 'Out of memory: Killed process .*redis-server' "$work/log"; then
		die "Redis was not killed for lack of memory: $(tail "$work/replies" "$work/log")"
	fi
	awk -F '[:\r]' -v name="$algorithm" '
		$1 == "records" { records = $2 }
		$1 == "used_memory" { held = records " " $2 }
		END { print name, held; exit !held }' "$work/replies" >>"$work/result"
done
mkdir -p "$(dirname "$out")"
cp "$work/result" "$out"
