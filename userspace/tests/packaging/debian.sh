#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: debian.sh [TEST]...
#
# Install in guests with a real Debian root and systemd: the packages on Debian
# 13, and a clone on Debian 12. The tests here prepare and boot the guests; guest.sh
# says what is checked inside. Any test can run alone. The roots that they share are
# kept until a whole run has passed, or is started; so name none after changing zdense.
# shellcheck source=userspace/tests/packaging/install.sh
. "$(dirname "$0")/install.sh"

become_root "$@"
build_dir=$(cd "$top_dir" && realpath "${BUILD:-build}")
work=$cache/install-test

# Each make_NAME fills the directory that it is given with the root NAME.
make_before_packages()
{
	local packages deb

	mapfile -t packages < <(readme_packages 2)
	fresh_root "$1" trixie "${packages[@]}" dkms mokutil
	install -D -t "$1/home/user/build" "$build_dir"/zdense*.deb
	# The guest has no network, so it must have what the packages depend on.
	for deb in "$build_dir"/zdense*.deb; do
		quietly in_root "$1" sh -c 'apt-get update && apt-get satisfy "$@"' sh \
			"$(dpkg-deb -f "$deb" Depends)"
	done
	rm "$1"/var/lib/apt/lists/*_*
	readme_block 2 >"$1/opt/test/install"
}

make_before_clone()
{
	root_with_a_repository "$1" bookworm
}

# rehearse NAME ROOT: run the install commands of the root NAME natively, in a copy.
# That also fills the compiler's cache, which spares the guest most of an hour.
rehearse()
{
	local before

	before=$(root "$1")
	copy_root "$before" "$2"
	quietly in_root "$2" su - user -c 'set -e; . /opt/test/install'
	cp -a "$2/var/cache/ccache" "$before/var/cache"
}

make_packages()
{
	rehearse before_packages "$1"
}

make_clone()
{
	rehearse before_clone "$1"
}

make_packages_with_source()
{
	copy_root "$(root packages)" "$1"
	install_source "$1"
}

with_zswap()
{
	local GRUB_CMDLINE_LINUX=

	# shellcheck source=/dev/null
	. "$here/../../packaging/examples/zswap.cfg"
	append=$GRUB_CMDLINE_LINUX "$@"
}

# update ROOT APT_ARGUMENT...: whatever becomes of our build, this must succeed.
update()
{
	quietly in_root "$1" sh -c 'apt-get update && apt-get install "$@"' sh "${@:2}"
	same "$(in_root "$1" dpkg --audit)" ''
}

# install_source ROOT: that of its newest kernel. The archive may have a later one too.
install_source()
{
	local release version

	release=$(kernel_release "$1" tail)
	# shellcheck disable=SC2016 # a field of dpkg's
	version=$(in_root "$1" dpkg-query -Wf '${Version}' "linux-headers-$release")
	update "$1" "linux-source-$(cut -d. -f1,2 <<<"$release")=$version"
}

test_lintian_finds_no_errors()
{
	lintian --allow-root --fail-on error,warning "$build_dir"/zdense*.deb
}

test_the_packages_install_by_the_readme()
{
	root packages >/dev/null
	installs_by_the_readme before_packages
}

test_enable_works_beside_each_manager()
{
	start_from "$(root packages_with_source)"
	boot "$machine" the_managers_device_is_put_back enable_zram
	boot "$machine" zram_has_lasted disable_after_a_boot switch_to_zram_tools
	boot "$machine" the_readme_enables_the_device
	boot "$machine" the_device_has_lasted disable_after_a_boot
}

test_earlyoom_and_oomd_still_act()
{
	# Packing a gibibyte, above all with vector code, takes the emulator minutes.
	local root=$work/updated append='mem=384M zdense.vector=0'

	copy_root "$(root packages)" "$root"
	update "$root" dbus earlyoom systemd-oomd
	in_root "$root" systemctl --quiet disable earlyoom systemd-oomd
	install "$build_dir/tool-test/fill-memory" "$root/opt/test"
	start_from "$root"
	boot "$machine" earlyoom_acts_once_it_is_started
	boot "$machine" oomd_acts_on_swap oomd_acts_on_pressure disable_ends_the_growth
}

build_second_release()
{
	mkdir "$1/source"
	git -c safe.directory="$top_dir" -C "$top_dir" archive d6b900f | tar -x -C "$1/source"
	quietly env -u MAKEFLAGS -u BUILD make -C "$1/source" deb
}

test_the_set_up_of_release_2_is_migrated()
{
	local root=$work/updated

	cached second-release build_second_release
	root packages >/dev/null
	copy_root "$(root before_packages)" "$root"
	cp "$cache"/second-release/source/build/zdense*.deb "$root/srv"
	quietly in_root "$root" sh -c 'apt-get install /srv/zdense*.deb'
	start_from "$root"
	boot "$machine" the_second_release_enables an_upgrade_migrates_the_set_up
	boot "$machine" the_device_has_lasted disable_after_a_boot the_managers_device_is_put_back
}

test_the_examples_work_with_the_packages()
{
	start_from "$(root packages_with_source)"
	with_zswap boot "$machine" zswap_is_set_at_boot generator_examples_recompress zramctl \
		zram_tools_example_recompresses
}

test_secure_boot_falls_back_until_the_key_is_enrolled()
{
	start_from "$(root packages_with_source)"
	boot "$machine" enable
	secure_boot "$machine" secure_boot_is_on swap_is_stock ask_to_enrol_the_key
	enrol_key "$machine" secret
	secure_boot "$machine" secure_boot_is_on the_device_has_lasted purge_restores_the_stock_driver
}

test_a_new_kernel_without_its_source_takes_the_device()
{
	local root=$work/updated

	copy_root "$(root packages_with_source)" "$root"
	update "$root" --reinstall /home/user/build/"$(basename "$build_dir"/zdense-dkms*.deb)"
	same "$(in_root "$root" dkms status | grep -c ': installed')" 2
	echo "deb $(mirror Debian) trixie-backports main" >>"$root/etc/apt/sources.list"
	update "$root" -t trixie-backports linux-image-amd64 linux-headers-amd64
	has log 'keeps its stock zram driver'
	start_from "$root"
	use_kernel "$root" "$machine" head
	boot "$machine" enable_zram
	use_kernel "$root" "$machine" tail
	boot "$machine" the_boot_fell_back_to_the_device
	install_source "$root"
	start_from "$root"
	boot "$machine" enable_zram zram_has_lasted
}

test_a_clone_installs_by_the_readme()
{
	root clone >/dev/null
	installs_by_the_readme before_clone
}

test_swap_without_a_manager_lasts_and_outlives_zdense()
{
	start_from "$(root clone)"
	with_zswap boot "$machine" zswap_is_set_at_boot zramctl zram_tools_example do_without_a_manager
	boot "$machine" the_device_has_lasted uninstall_leaves_nothing
	boot "$machine" swap_outlives_zdense
}

test_a_kernel_update_that_breaks_the_build_leaves_stock_swap()
{
	local root=$work/updated

	copy_root "$(root clone)" "$root"
	echo '#error this kernel has changed' | tee -a "$root"/usr/local/src/zdense-[0-9]*/module/core/main.c
	update "$root" linux-{image,headers}-6.12-amd64
	has log 'is left without zdense'
	install_source "$root"
	start_from "$root"
	use_kernel "$root" "$machine" head
	boot "$machine" enable
	use_kernel "$root" "$machine" tail
	with_zswap boot "$machine" zswap_is_stock swap_is_stock status_names_the_failed_build \
		zram_tools_example_falls_back
	sed -i '/this kernel has changed/d' "$root"/usr/local/src/zdense-[0-9]*/module/core/main.c
	quietly in_root "$root" /usr/local/sbin/zdense-modules build
	start_from "$root"
	boot "$machine" enable_zram zram_has_lasted disable_after_a_boot drop_in_example_recompresses
}

"$guest_dir/install-packages.sh" debian-archive-keyring e2fsprogs git lintian mmdebstrap qemu-system-x86
run_install_tests "$@"
