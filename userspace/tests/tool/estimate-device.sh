#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# zdense estimate beside the real zramdense device, in User Mode Linux, with the
# machines in $CORPUS/machines. The figures go to standard error.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

machines=$(realpath "${CORPUS:?}/machines")
exec 3>&2

# in_guest MIB COMMAND...
in_guest()
{
	"$test_dir/guest/in-uml.sh" "$build_dir/bench-uml/vmlinux" "$1" . "${@:2}"
}

prelude="set -eu; PATH=${build_dir@Q}:\$PATH; . ${top_dir@Q}/userspace/research/figures/guest-swap.sh"

# figure FILE KEYS: a member of the JSON in FILE.
figure()
{
	python3 -c "import json; print(json.load(open('$1'))$2)"
}

# within PERCENT WHAT ESTIMATED MEASURED
within()
{
	echo "# $2: estimated $3 bytes, measured $4" >&3
	((100 * ($3 - $4) <= $1 * $4 && 100 * ($4 - $3) <= $1 * $4)) || fail "$2: $3 is not $4"
}

# The measure is the free RAM that the guest loses, so it leaves nothing out.
predicts()
{
	local pages=$machines/$1.pages

	in_guest $(($(stat -c %s "$pages") / (1 << 19) + 64)) \
		"$build_dir/swap-machine" idle now "$pages" "$machines/$1.map" \
		"$prelude; zdense estimate --json -a lz4 \$PPID >estimate; swap_with zramdense 256M" >result
	within 10 "$1" "$(figure estimate "['device']['ram_bytes']")" \
		"$(sed 's/.* ram=\([0-9]*\) .*/\1/' result)"
}

test_a_server_is_predicted()
{
	predicts server
}

test_a_desktop_is_predicted()
{
	predicts desktop
}

test_a_browser_is_predicted()
{
	predicts browser
}

test_a_build_is_predicted()
{
	predicts build
}

test_the_device_is_compared_with_zram_and_stays_packed()
{
	local ram

	cat >script <<-END
		$prelude
		echo zstd >/sys/block/zram0/comp_algorithm
		for device in zram0 zramdense0; do
			echo 256M >/sys/block/\$device/disksize
			zdense estimate /dev/\$device >empty
			mkswap -q /dev/\$device
			zdense estimate /dev/\$device >unused
			dd if=${machines@Q}/server.pages of=/dev/\$device bs=1M oflag=direct status=none
		done
		echo all >/sys/block/zramdense0/pack
		cat /sys/block/zram0/mm_stat >zram
		cat /sys/block/zramdense0/mm_stat >before
		zdense estimate --json -a lz4 /dev/zramdense0 >estimate
		cat /sys/block/zramdense0/pack_stat >after
	END
	in_guest 192 bash script
	has empty '^There is nothing to compress'
	has unused '^zramdense holds these 4 KiB .*; that is too little to compare with zram\.$'
	has estimate '"zramdense holds these .* of RAM; zram with zstd would need about .* times as much\.",?$'
	has after '^pages_unpacked +0$'
	read -r _ _ ram _ <zram
	within 10 'zram with zstd' "$(figure estimate "['advice']['baseline_ram_bytes']")" "$ram"
	read -r _ _ ram _ <before
	ram=$(awk -v ram="$ram" '/^(metadata|fixed)_bytes/ { ram += $2 } END { print ram }' after)
	within 0 'the device' "$(figure estimate "['device']['ram_bytes']")" "$ram"
}

run_tests "$@"
