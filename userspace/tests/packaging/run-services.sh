#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: run-services.sh BUILD KERNEL
# Run services.sh in a guest.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"

(($# == 2)) || die "usage: BUILD KERNEL"
stock=$(mktemp)
trap 'rm -f "$stock"' EXIT
xz -dc "$("$guest_dir/fetch-kernel.sh" "$2")"/root/lib/modules/*/kernel/drivers/block/zram/zram.ko.xz >"$stock"
options=(-s -k "$2" -b "$1/guest/$2" -f "$stock:/tmp/stock-zram.ko")
for file in tests/tap.sh tests/packaging/services.sh packaging/systemd/{boot,recompress}.sh; do
	options+=(-f "$top_dir/userspace/$file")
done
for program in bash modprobe modinfo insmod rmmod cmp xargs; do
	options+=(-p "$program")
done
# BusyBox's shell would prefer its own modprobe.
"$guest_dir/run.sh" "${options[@]}" /usr/local/bin/bash -c \
	"ln -sf /usr/local/bin/bash /bin/sh && VERBOSE=${VERBOSE-} bash services.sh"
