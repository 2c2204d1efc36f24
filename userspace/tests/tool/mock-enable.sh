# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Mock systems that have zdense installed, for the tests of enable and disable.
# shellcheck source=userspace/tests/tool/mock.sh
. "$(dirname "${BASH_SOURCE[0]}")/mock.sh"

# installed [RELEASE]: systemd, 4 GiB, our modules and the stock zram, and no swap.
# shellcheck disable=SC2120 # only some tests name a release
installed()
{
	stock "${1:-6.12.9-amd64}"
	with_modules
	add "$modules/modules.alias" 'alias crypto-zdense'{-fast,-max}' zdense'
	put $zswap/zpool zbud
	put $zswap/max_pool_percent 20
	put $zswap/shrinker_enabled Y
	put proc/sys/kernel/random/boot_id first
	put usr/lib/systemd/system/zdense-recompress.timer '[Timer]'
	mkdir -p root/etc/systemd/system/multi-user.target.wants
	memory 4096 2048
}

# swaps_to NAME LIST MIB [PRIORITY]: a zram device that is swap, and holds so much.
swaps_to()
{
	device "$1" "$2"
	add proc/swaps "/dev/$1 partition 1048572 $(($3 << 10)) ${4:-100}"
}

# rebuilt MIB: our driver is loaded, and zram0 is swap with zstd.
rebuilt()
{
	installed
	with_driver
	add proc/crypto 'name         : zdense'{,-fast,-max} ''
	swaps_to zram0 'lz4 [zstd] zdense zdense-fast zdense-max' "$@"
	put sys/block/zram0/recomp_algorithm
}

# disk MIB [PRIORITY]
disk()
{
	add proc/swaps "/dev/sda2 partition $(($1 << 10)) 0 ${2--2}"
}

snapshot()
{
	find root -exec stat -c '%N %f %u %g' {} + | sort
	find root -type f -exec cksum {} + | sort
}

# plan [OPTION]...: the steps alone go to "steps", as one line.
plan()
{
	snapshot >before
	on_mock "${command:-enable}" --dry-run "$@" || return
	snapshot | diff before -
	sed -n '/^Note/q; /^Would/,$s/^    //p' out | tr '\n' ';' >steps
}
