#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-uml.sh BUILD CORPUS OUT ALGORITHMS
#
# Time the algorithms inside User-Mode Linux, beside the kernel's own, and leave
# the JSON in OUT. That kernel sees the host's files read-only, and no network.
set -euo pipefail
# shellcheck source=userspace/guest/common.sh
. "$(dirname "$0")/../../guest/common.sh"

build=$(realpath "$1") corpus=$(realpath "$2") out=$3 algorithms=$4,zstd,lz4,lzo-rle

"$guest_dir/build-kernel.sh" bench 6.12 um "$build/bench-uml" "$(dirname "$0")/uml.config"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

bench=("$build/zdense" bench -a "kernel:${algorithms//,/,kernel:}" --baseline kernel:zstd
	--blocks 200 --cold 0 --threads 0 --format json "$corpus"/measure/*.pages)
cat >"$work/init" <<-END
	#!/bin/bash
	mount -n -t hostfs -o ${work@Q} none /mnt && ${bench[*]@Q} >/mnt/part && mv /mnt/part /mnt/json
	sync
END
chmod +x "$work/init"

# The kernel stops when its first process ends, and signals its process group.
TMPDIR=$work setsid -w timeout 1800 "$build/bench-uml/vmlinux" mem=256M uml_dir="$work" \
	rootfstype=hostfs ro init="$work/init" con=null con0=null,fd:1 </dev/null >"$work/log" 2>&1 || :
[[ -e $work/json ]] || die "no result: $(tail -n 40 "$work/log")"
mkdir -p "$(dirname "$out")"
cp "$work/json" "$out"
