# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Mock systems that have zdense installed, for the tests of enable and disable.
# shellcheck source=userspace/tests/tool/mock.sh
. "$(dirname "${BASH_SOURCE[0]}")/mock.sh"

memory()
{
	put proc/meminfo "MemTotal: $(($1 << 10)) kB" "MemAvailable: $(($2 << 10)) kB"
}

# installed [RELEASE]: systemd, 4 GiB, our modules and the stock zram, and no swap.
# shellcheck disable=SC2120 # only some tests name a release
installed()
{
	stock "${1:-6.12.9-amd64}"
	add "$modules/modules.alias" 'alias crypto-zdense'{,-fast,-max}' zdense'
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

# shellcheck disable=SC2120 # only some tests add settings
with_generator()
{
	put usr/lib/systemd/zram-generator.conf '[zram0]' "$@"
}

with_zram_tools()
{
	enable_unit zramswap
	mkdir -p root/etc/default
	printf 'ALGO=zstd\nPERCENT=25' >root/etc/default/zramswap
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
	sed -n '/^Would/,/journal$/s/^    \([a-z]\)/\1/p' out | tr '\n' ';' >steps
}
