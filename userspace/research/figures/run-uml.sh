#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-uml.sh BUILD CORPUS OUT ALGORITHMS
#
# Time the algorithms inside User-Mode Linux, beside the kernel's own, and leave
# the JSON in OUT.
set -euo pipefail

build=$(realpath "$1") corpus=$(realpath "$2") out=$3 algorithms=$4,zstd,lz4,lzo-rle

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
echo "bench: in the kernel" >&2
"$(dirname "$0")/../../tests/guest/in-uml.sh" "$build/bench-uml/vmlinux" 256 "$work" \
	"$build/zdense" bench -a "kernel:${algorithms//,/,kernel:}" --baseline kernel:zstd \
	--blocks 200 --cold 0 --threads 0 --format json "$corpus"/measure/*.pages >"$work/json"
mkdir -p "$(dirname "$out")"
cp "$work/json" "$out"
