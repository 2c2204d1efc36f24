#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: [UML_SECONDS=LIMIT] in-uml.sh KERNEL MIB DIR COMMAND...
#
# Run COMMAND in User-Mode Linux with so much RAM, and print its output. That
# kernel has no network, and sees the host's files read-only, but for DIR, which
# is the command's working directory.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/common.sh"

kernel=$1 ram=$2 dir=$(realpath "$3") command=("${@:4}")

cat >"$dir/init" <<-END
	#!/bin/bash
	export PATH=/usr/sbin:/usr/bin:/sbin:/bin
	mount -n -t proc none /proc && mount -n -t sysfs none /sys &&
		mount -n -t hostfs -o ${dir@Q} none /mnt && cd /mnt || exit
	${command[*]@Q} >output && : >passed
	sync
END
chmod +x "$dir/init"
rm -f "$dir/passed"

# A process and its kernel take turns, which is quickest on one processor. Take one
# that no other such guest has locked, or else the last.
mkdir -p "$cache"
for cpu in $(seq 0 $(($(nproc --all) - 1))); do
	taskset -c "$cpu" true 2>/dev/null || continue
	processor=$cpu
	exec 7>"$cache/processor-$cpu.lock"
	! flock -n 7 || break
done

# With random addresses, a random part of the RAM goes to describing a gap. The
# kernel stops when its first process ends, and signals its process group.
{
	taskset -c "$processor" setarch -R setsid -w timeout "${UML_SECONDS:-1800}" \
		"$kernel" mem="${ram}M" uml_dir="$dir" rootfstype=hostfs ro init="$dir/init" \
		zdense_guest=1 con=null con0=null,fd:1 || :
} </dev/null >"$dir/log" 2>&1
[[ -e $dir/passed ]] || die "${command[0]} failed: $(tail -n 60 "$dir/log" "$dir/output")"
cat "$dir/output"
