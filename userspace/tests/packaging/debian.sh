#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: debian.sh [TEST]...
#
# Install in guests with a real Debian root and systemd: the packages on Debian
# 13, and a clone on Debian 12. The tests here prepare and boot the guests, and
# build on one another; guest.sh says what is checked inside.
set -euo pipefail
shopt -s inherit_errexit
here=$(dirname "$(realpath "$0")")
# shellcheck source=userspace/tests/guest/common.sh
. "$here/../guest/common.sh"
# shellcheck source=userspace/tests/tap.sh
. "$here/../tap.sh"
# shellcheck source=userspace/tests/packaging/root.sh
. "$here/root.sh"
# shellcheck source=userspace/tests/packaging/boot.sh
. "$here/boot.sh"

become_root "$@"
build_dir=$(cd "$top_dir" && realpath "${BUILD:-build}")
work=$cache/install-test
clone='git clone file:///srv/zdense.git && cd zdense'

# The working tree as a repository of its own, with nothing that was built.
publish_source()
{
	mkdir source
	git -C "$top_dir" ls-files -z --cached --others --exclude-standard |
		tar -c -C "$top_dir" --null --ignore-failed-read -T - | tar -x -C source
	git -C source init -q
	git -C source add .
	git -C source -c user.name=test -c user.email=test@localhost commit -qm Snapshot
	git clone -q --bare source "$1/srv/zdense.git"
	in_root "$1" chown -R user /srv/zdense.git
}

# fresh_root ROOT SUITE PACKAGE...: a root that runs guest.sh when it boots.
fresh_root()
{
	local root=$1 base

	base=$(base_root "${@:2}" zram-tools)
	rm -rf "$root"
	cp -a --reflink=auto "$base" "$root"
	install -D -t "$root/opt/test" "$here/guest.sh" "$here/../tap.sh"
	cp "$here/zdense-test.service" "$root/etc/systemd/system"
	# Emulation is slow, and Debian 12 has no boot parameter for this.
	printf '[Manager]\nDefaultDeviceTimeoutSec=900\n' >>"$root/etc/systemd/system.conf"
	in_root "$root" systemctl --quiet enable zdense-test
	in_root "$root" systemctl --quiet disable zramswap
	readme_block 3 >"$root/opt/test/swap"
}

# rehearse ROOT: run its install commands natively in ROOT-installed, a copy.
# That fills the compiler's cache, which spares the guest most of an hour.
rehearse()
{
	rm -rf "$1-installed"
	cp -a --reflink=auto "$1" "$1-installed"
	quietly in_root "$1-installed" su - user -c \
		'set -e; . /opt/test/install; grep -v reboot /opt/test/swap | sh -e'
	cp -a "$1-installed/var/cache/ccache" "$1/var/cache"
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

test_lintian_finds_no_errors()
{
	lintian --allow-root --fail-on error,warning "$build_dir"/zdense*.deb
}

test_the_packages_install_by_the_readme()
{
	local root=$work/packages-root packages deb

	mapfile -t packages < <(readme_packages 2 3)
	fresh_root "$root" trixie "${packages[@]}" dkms mokutil
	install -D -t "$root/home/user/build" "$build_dir"/zdense*.deb
	# The guest has no network, so it must have what the packages depend on.
	for deb in "$build_dir"/zdense*.deb; do
		quietly in_root "$root" sh -c 'apt-get update && apt-get satisfy "$@"' sh \
			"$(dpkg-deb -f "$deb" Depends)"
	done
	rm "$root"/var/lib/apt/lists/*_*
	readme_block 2 >"$root/opt/test/install"
	rehearse "$root"
	make_machine "$root" "$work/packages"
	rm -r "$root"
	boot "$work/packages" install_leaves_swap_alone status_asks_for_a_reboot turn_on_swap
}

test_the_packages_work_with_what_people_use()
{
	with_zswap boot "$work/packages" zswap_is_set_at_boot swap_uses_zdense zramctl \
		generator_examples_recompress zram_tools_example_recompresses
}

test_secure_boot_falls_back_until_the_key_is_enrolled()
{
	secure_boot "$work/packages" secure_boot_is_on swap_is_stock ask_to_enrol_the_key
	enrol_key "$work/packages" secret
	secure_boot "$work/packages" secure_boot_is_on swap_uses_zdense purge_restores_the_stock_driver
}

test_the_packages_survive_an_upgrade_and_a_new_kernel()
{
	local root=$work/packages-root-installed

	update "$root" --reinstall /home/user/build/"$(basename "$build_dir"/zdense-dkms*.deb)"
	same "$(in_root "$root" dkms status | grep -c ': installed')" 2
	echo "deb $(mirror Debian) trixie-backports main" >>"$root/etc/apt/sources.list"
	# Or apt would update the source along with the kernel.
	quietly in_root "$root" apt-mark hold linux-source
	update "$root" -t trixie-backports linux-image-amd64 linux-headers-amd64
	has log 'keeps its stock zram driver'
	quietly in_root "$root" apt-mark unhold linux-source
	update "$root" -t trixie-backports linux-source
	make_machine "$root" "$work/packages"
	boot "$work/packages" swap_uses_zdense
}

test_a_clone_installs_by_the_readme()
{
	local root=$work/clone-root packages

	mapfile -t packages < <(readme_packages 1 3)
	fresh_root "$root" bookworm "${packages[@]}" git
	publish_source "$root"
	{ echo "$clone" && readme_block 1; } >"$root/opt/test/install"
	rehearse "$root"
	make_machine "$root" "$work/clone"
	rm -r "$root"
	boot "$work/clone" install_leaves_swap_alone turn_on_swap
}

test_the_clone_works_with_what_people_use()
{
	with_zswap boot "$work/clone" zswap_is_set_at_boot swap_uses_zdense zramctl \
		zram_tools_example uninstall_leaves_nothing
}

test_a_kernel_update_that_breaks_the_build_leaves_stock_swap()
{
	local root=$work/clone-root-installed

	echo '#error this kernel has changed' | tee -a "$root"/usr/local/src/zdense-[0-9]*/module/core/main.c
	update "$root" linux-{image,headers}-6.12-amd64 linux-source-6.12
	has log 'is left without zdense'
	make_machine "$root" "$work/clone"
	with_zswap boot "$work/clone" zswap_is_stock swap_is_stock status_names_the_failed_build \
		zram_tools_example_falls_back
}

test_a_mended_build_is_picked_up()
{
	local root=$work/clone-root-installed

	sed -i '/this kernel has changed/d' "$root"/usr/local/src/zdense-[0-9]*/module/core/main.c
	quietly in_root "$root" /usr/local/sbin/zdense-modules build
	make_machine "$root" "$work/clone"
	boot "$work/clone" swap_uses_zdense drop_in_example_recompresses uninstall_leaves_nothing
}

"$guest_dir/install-packages.sh" debian-archive-keyring e2fsprogs git lintian mmdebstrap qemu-system-x86
mkdir -p "$work"
exec 8>"$work.lock"
flock 8
PATIENCE=600 VERBOSE=1 run_tests "$@"
# shellcheck disable=SC2181 # as a condition, the tests would ignore set -e
(($? == 0)) || exit 1
# After a failure or a partial run, the guests stay to be looked at.
(($#)) || rm -r "$work"
