#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# zdense status --prometheus, against Prometheus's own checker.
# shellcheck source=userspace/tests/tool/mock.sh
. "$(dirname "$0")/mock.sh"
# shellcheck source=userspace/tests/guest/common.sh
. "$top_dir/userspace/tests/guest/common.sh"

# Installing this package would start a server.
fetch_promtool()
{
	private_apt "$1/apt" bookworm
	unpack_packages "$1" prometheus
	rm -r "$1/apt"
}

test_promtool_accepts_the_metrics()
{
	stock 6.12.9-amd64
	status --prometheus
	"$cache/promtool/usr/bin/promtool" check metrics <out
	working
	dense_swap
	dense_swap 'zramdense1"'
	status --prometheus
	"$cache/promtool/usr/bin/promtool" check metrics <out
	has out '^zdense_device_stored_bytes\{device="zram0"\} 419430400$'
	has out '^zdense_device_pack_read_seconds_total\{device="zramdense0"\} 0.005$'
	has out '^zdense_device_pages\{device="zramdense0",form="cold"\} 61440$'
}

cached promtool fetch_promtool
run_tests "$@"
