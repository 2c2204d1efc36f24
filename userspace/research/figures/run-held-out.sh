#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-held-out.sh BUILD CORPUS OUT ALGORITHMS CHOICES
#
# Time and draw the CHOICES on the held-out programs, and size all ALGORITHMS.
set -euo pipefail
# shellcheck source=userspace/research/figures/runs.sh
. "$(dirname "$0")/runs.sh"

build=$1 corpus=$2 out=$3 ours=$4 choices=$5
programs=("$corpus"/held-out/*.pages)

rm -rf "$out"
mkdir -p "$out"
run choices -a "$choices,lz4,lzo-rle,zstd" "${warm_only[@]}" --chart "$out/chart.svg" "${programs[@]}"
run sizes -a "$ours,lz4,lzo-rle,zstd-1,zstd-dict" "${sizes_only[@]}" "${programs[@]}"
