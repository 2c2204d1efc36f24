#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What the enable of release 2.0.0 left on a system is migrated, or undone.
#
# second-release.tar.zd has /etc and /var of mock systems, as NAME/before and as
# NAME/after that release's "enable --root":
#
#   generator  zram-generator 1.1; --verify --size 3G
#   tools      zram-tools; no options
#   zswap      zram-generator; --route zswap-zram --algorithm zdense-fast
# shellcheck source=userspace/tests/tool/mock-enable.sh
. "$(dirname "$0")/mock-enable.sh"

settings=root/etc/default/zramswap

# left_by NAME: "original" gets the snapshot from before that release's enable.
left_by()
{
	local stage

	zdense decompress -c "$top_dir/userspace/tests/compat/second-release.tar.zd" | tar -xo
	for stage in before after; do
		rm -rf root
		rebuilt 1
		rm -r root/etc
		cp -a "$1/$stage/." root
		[[ $stage == after ]] || snapshot >original
	done
}

test_disable_undoes_it()
{
	local name

	for name in generator tools zswap; do
		left_by $name
		on_mock disable
		snapshot | diff original -
	done
}

test_an_upgrade_migrates_it_once_and_keeps_the_options()
{
	local name options

	while read -r name options; do
		left_by "$name"
		mv root/{proc,sys} .
		on_mock enable --migrate
		has out '^The set-up is migrated'
		on_mock enable --migrate
		has out '^Nothing to change'
		mv proc sys root
		has root/etc/zdense/boot "^zdense enable --boot${options:+ }$options && exit$"
		same "$(find root/etc -name 'zz-zdense*' -o -name '*.timer' -o -name '*.zdense-*')" ''
		[[ ! -e $settings ]] || cmp tools/before/etc/default/zramswap $settings
		on_mock enable
		has out '^Nothing to change'
		on_mock disable
		snapshot | diff original -
	done <<-'END'
		generator --size 3072M --verify
		tools
		zswap --algorithm zdense-fast
	END
}

test_enable_migrates_it_too()
{
	left_by tools
	on_mock enable
	cmp tools/before/etc/default/zramswap $settings
}

test_an_upgrade_enables_nothing()
{
	installed
	snapshot >original
	on_mock enable --migrate
	snapshot | diff original -
}

test_a_boot_before_the_migration_has_swap()
{
	local name words

	for name in generator tools zswap; do
		left_by $name
		read -ra words < <(sed -n 's/^zdense enable \(.*\) && exit$/\1/p' root/etc/zdense/boot)
		plan "${words[@]}"
		has steps 'swapon /dev/zramdense0'
		lacks steps /etc
	done
}

test_the_running_swap_is_taken_over()
{
	left_by tools
	put sys/block/zram0/comp_algorithm '[zdense]'
	command=disable plan
	has text 'zram0 keeps zdense until the next boot'
	put $zswap/enabled Y
	put $zswap/max_pool_percent 100
	add var/lib/zdense/journal $'own\tzram0\tlz4' $'parameter\t/'$zswap$'/max_pool_percent\t20'
	plan
	has steps 'swapon /dev/zramdense0.*enabled to N;.*max_pool_percent to 20;swapoff /dev/zram0;reset /dev/zram0'
}

test_the_marked_lines_are_found_after_edits()
{
	local edit expected

	while IFS='|' read -r edit expected; do
		left_by tools
		sed -i -z "$edit" $settings
		on_mock enable --migrate
		printf %b "$expected" | cmp - $settings
	done <<-'END'
		s/\n$//|ALGO=lz4\n
		s/\n/\r\n/g|ALGO=lz4\r\n
		s/\n\n/\n/|ALGO=lz4\n
		s/# Added/SIZE=9\n&/|ALGO=lz4\n\nSIZE=9\n
		s/$/SIZE=9\n/; s/\n/\r\n/g|ALGO=lz4\r\nSIZE=9\r\n
		s/ALGO=zdense/ALGO=csn2/|ALGO=lz4\n
	END
	has $settings.zdense-edited ALGO=csn2
}

test_a_file_that_has_become_a_link_stays_one()
{
	left_by tools
	mv $settings root/etc/mine
	ln -s ../mine $settings
	on_mock disable
	same "$(readlink $settings) $(<root/etc/mine)" '../mine ALGO=lz4'
	left_by tools
	ln -sf /dev/null $settings
	refuses 1 'zramswap: not a text file' on_mock disable
}

test_disable_finds_it_without_the_journal()
{
	local name

	for name in generator tools; do
		left_by $name
		rm root/var/lib/zdense/journal
		on_mock disable
		same "$(grep -rl zdense root/etc --exclude='*.zdense-edited' || :)" ''
	done
}

run_tests "$@"
