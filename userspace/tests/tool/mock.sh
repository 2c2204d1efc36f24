# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Builds mock systems in the directory "root", for --root.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/../common.sh"

zswap=sys/module/zswap/parameters

# on_mock COMMAND [OPTION]...: its output goes to "out". Notes are wrapped, so
# "text" has it as one line.
on_mock()
{
	zdense "$@" --root root >out || return
	tr -s '\n ' ' ' <out >text
}

# shellcheck disable=SC2120 # only some tests give options
status()
{
	on_mock status "$@"
}

# put PATH LINE...: write a file of the mock system. add appends to one.
put()
{
	rm -f "root/$1"
	add "$@"
}

add()
{
	mkdir -p "root/$(dirname "$1")"
	printf '%s\n' "${@:2}" >>"root/$1"
}

# stock RELEASE: a Debian kernel, with nothing of ours and zram not loaded.
stock()
{
	modules=lib/modules/$1
	put proc/sys/kernel/osrelease "$1"
	put proc/crypto 'name         : lzo' 'type         : scomp'
	put proc/swaps 'Filename	Type	Size	Used	Priority'
	put "$modules/modules.alias" 'alias crypto-zstd zstd' 'alias crypto-lz4hc lz4hc'
	put "$modules/modules.dep" 'kernel/drivers/block/zram/zram.ko.xz:'
	put $zswap/enabled N
	put $zswap/compressor lzo
	put "boot/config-$1" CONFIG_ZRAM=m
	[[ $1 == 6.1.* ]] ||
		add "boot/config-$1" CONFIG_ZRAM_BACKEND_{ZSTD,LZO}=y '# CONFIG_ZRAM_BACKEND_842 is not set'
}

with_modules()
{
	add "$modules/modules.alias" 'alias crypto-zdense zdense'
	add "$modules/modules.dep" 'updates/dkms/zramdense.ko.xz: updates/dkms/zdense.ko.xz'
}

with_driver()
{
	sed -i '/zram.ko/d' "root/$modules/modules.dep"
	add "$modules/modules.dep" 'updates/dkms/zram.ko.xz: updates/dkms/zdense.ko.xz'
}

# device NAME LIST: a zram device that holds 400 MiB in 100.
device()
{
	put sys/module/zram/refcnt 1
	put "sys/block/$1/comp_algorithm" "$2"
	put "sys/block/$1/disksize" $((1 << 30))
	put "sys/block/$1/mm_stat" "$((400 << 20)) $((90 << 20)) $((100 << 20)) 0 0 0 0 0 0"
}

# dense_swap [NAME MIB PRIORITY]: a zramdense device is swap, and holds 400 MiB in 100.
# shellcheck disable=SC2120 # only some tests need another device
dense_swap()
{
	local name=${1-zramdense0} size=${2-1024}

	put sys/class/zramdense-control/hot_remove
	put "sys/block/$name/comp_algorithm" 'zdense zdense-max [zdense-fast]'
	put "sys/block/$name/disksize" $((size << 20))
	put "sys/block/$name/mm_stat" "$((400 << 20)) $((90 << 20)) $((96 << 20)) 0 0 0 0 0 0"
	put "sys/block/$name/io_stat" '0 7 0 0'
	put "sys/block/$name/pack_stat" 'same_pages 1024' 'raw_pages 2048' 'single_pages 7168' \
		'warm_pages 30720' 'cold_pages 61440' "metadata_bytes $((1 << 20))" 'single_reads 800' \
		'cached_reads 100' 'warm_reads 75' 'cold_reads 25' 'pack_read_ns 5000000' "fixed_bytes $((3 << 20))"
	add proc/swaps "/dev/$name partition $(((size << 10) - 4)) 409600 ${3-200}"
}

# working: our driver is loaded, and zram0 is swap with zstd.
working()
{
	stock 6.12.9-amd64
	with_modules
	with_driver
	put sys/module/zdense/holders/zram
	put proc/meminfo 'MemTotal:       16000000 kB'
	device zram0 'lz4 [zstd] zdense zdense-max'
	add proc/swaps '/dev/zram0 partition 1048572 0 100'
}

enable_unit()
{
	put "etc/systemd/system/multi-user.target.wants/$1.service"
}

memory()
{
	put proc/meminfo "MemTotal: $(($1 << 10)) kB" "MemAvailable: $(($2 << 10)) kB"
}

# enabled_with ROUTE LINE...: enable has taken that route in this boot.
enabled_with()
{
	put proc/sys/kernel/random/boot_id first
	put var/lib/zdense/journal 'zdense journal 1' $'state\t\tenabled' $'boot\t\tfirst' $'taken\t\t'"$1" "${@:2}"
}
