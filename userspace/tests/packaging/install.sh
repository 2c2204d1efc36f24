# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For tests that install zdense in booted Debian guests. The script sets "work" to a
# directory of its own, for the roots that its tests share and for their machine.
set -euo pipefail
shopt -s inherit_errexit
here=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
# shellcheck source=userspace/tests/guest/common.sh
. "$here/../guest/common.sh"
# shellcheck source=userspace/tests/tap.sh
. "$here/../tap.sh"
# shellcheck source=userspace/tests/packaging/root.sh
. "$here/root.sh"
# shellcheck source=userspace/tests/packaging/boot.sh
. "$here/boot.sh"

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

# fresh_root ROOT SUITE PACKAGE...: a root that runs guest.sh when it boots. It starts
# as a copy of what base_root gives, or the function that "root_maker" names.
fresh_root()
{
	local root=$1 base

	base=$("${root_maker:-base_root}" "${@:2}" systemd-zram-generator zram-tools)
	copy_root "$base" "$root"
	cp "$here/zdense-test.service" "$root/etc/systemd/system"
	# Emulation is slow, and Debian 12 has no boot parameter for this.
	printf '[Manager]\nDefaultDeviceTimeoutSec=900\n' >>"$root/etc/systemd/system.conf"
	# A device that is soon filled.
	printf '[zram0]\nzram-size = 48\n' >"$root/etc/systemd/zram-generator.conf"
	in_root "$root" systemctl --quiet enable zdense-test
	in_root "$root" systemctl --quiet disable zramswap
	mkdir -p "$root/opt/test"
}

# root_with_a_repository ROOT SUITE: a fresh root, in which /opt/test/install clones the
# source and runs the README's commands for a clone.
root_with_a_repository()
{
	local packages

	mapfile -t packages < <(readme_packages 1)
	fresh_root "$1" "$2" "${packages[@]}" git
	publish_source "$1"
	{ echo 'git clone file:///srv/zdense.git && cd zdense'; readme_block 1; } >"$1/opt/test/install"
}

copy_root()
{
	rm -rf "$2"
	cp -a --reflink=auto "$1" "$2"
}

# root NAME: print the path of that root, which make_NAME makes if no test has done so yet.
root()
{
	if [[ ! -e ${work:?}/$1.complete ]]; then
		"make_$1" "$work/$1" >&2
		touch "$work/$1.complete"
	fi
	echo "$work/$1"
}

# start_from ROOT: the machine gets a new disk with that root. One that could not be
# made arrives as an empty word, which must not mean this machine's.
start_from()
{
	install -t "${1:?no root}/opt/test" "$here"/guest{,-enable}.sh "$here/../tap.sh"
	readme_block 3 >"$1/opt/test/swap"
	make_machine "$1" "$machine"
}

# installs_by_the_readme NAME: in that root, zdense is installed and enabled, lasts through
# a reboot, and is disabled.
installs_by_the_readme()
{
	start_from "$(root "$1")"
	boot "$machine" install_leaves_swap_alone the_readme_enables_the_device
	boot "$machine" the_device_has_lasted disable_after_a_boot
}

# run_install_tests [TEST]...: as run_tests, with "work" locked.
run_install_tests()
{
	machine=$work/machine
	mkdir -p "$work"
	exec 8>"$work.lock"
	flock 8
	(($#)) || find "$work" -mindepth 1 -delete
	PATIENCE=600 VERBOSE=1 run_tests "$@"
	# shellcheck disable=SC2181 # as a condition, the tests would ignore set -e
	(($? == 0)) || exit 1
	# After a failure or a partial run, the guests stay to be looked at.
	(($#)) || rm -r "$work"
}
