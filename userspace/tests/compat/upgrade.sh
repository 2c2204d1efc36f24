#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# From the Debian packages of release 1.0.0 to today's, in a root that is not booted.
# shellcheck source=userspace/tests/compat/first-release.sh
. "$(dirname "$0")/first-release.sh"

become_root "$@"

# The installed modules' parameters, and the aliases that name their algorithms.
modules_interface()
{
	local module field

	for module in zdense zdense_extra zdense_ioctl zram; do
		for field in parm alias; do
			inside modinfo -k "$release" -F $field $module | sed "s/^/$module $field /"
		done
	done
}

test_an_upgrade_replaces_the_modules_and_keeps_the_settings()
{
	local config=/etc/systemd/zram-generator.conf.d/zdense.conf

	debian_root
	mkdir "$root/srv/"{old,new}
	cp "$old"/source/build/zdense*.deb "$source_dir"/*.deb "$root/srv/old"
	cp "$build_dir"/zdense*.deb "$root/srv/new"
	quietly inside dpkg -iR /srv/old
	version=1.0.0 built_are zdense zdense-zram
	modules_interface >old.interface
	install -D -m 644 "$root/usr/share/doc/zdense/examples/zram-generator.conf" "$root/$config"
	inside systemctl --quiet enable zdense-recompress.timer

	quietly inside dpkg -iR /srv/new
	lacks log '[Ee]rror|[Ww]arning'
	built_are zdense zdense-zram
	same "$(find "$root"/{usr/src,var/lib/dkms} -name '*1.0.0')" ''
	all_remain old.interface <(modules_interface)
	tool_works
	same "$(inside systemctl is-enabled zdense-recompress.timer)" enabled
	inside test -x /etc/kernel/postinst.d/build-zdense

	quietly inside dpkg --purge zdense zdense-dkms
	rm "$root/$config"
	nothing_is_left
}

run_tests "$@"
