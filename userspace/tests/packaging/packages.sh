#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: packages.sh [TEST]...
#
# What "make deb rpm arch" left, each through its own package manager: installing
# without the kernel's source, adding that, upgrading and removing. The root is
# Debian's throughout, and is only told that it is Fedora or Arch.
# shellcheck source=userspace/tests/packaging/scratch-root.sh
. "$(dirname "$0")/scratch-root.sh"

become_root "$@"

# root_for ID SUFFIX: a root of that name, with those packages as "packages".
root_for()
{
	debian_root
	if [[ $1 != debian ]]; then
		echo "ID=$1" >"$root/usr/lib/os-release"
		rm -r "$root"/etc/kernel/{,header_}postinst.d
	fi
	cp "$build_dir"/zdense*"$2" "$root/srv"
	mapfile -t packages < <(cd "$root" && printf '/%s\n' srv/zdense*"$2")
	same "${#packages[@]}" 2
}

# has_all_of_make_install UNWANTED VARIABLE...: the root has each file that "make
# install" gives with those variables, unless its path matches UNWANTED.
has_all_of_make_install()
{
	local path

	env -u MAKEFLAGS make -s -C "$top_dir" -o userspace BUILD="$build_dir" install \
		DESTDIR="$PWD/stage" PREFIX=/usr "${@:2}" >/dev/null
	find stage ! -type d -printf '%P\n' >paths
	has paths /libzdense.so.2$
	while read -r path; do
		if [[ $path =~ $1 ]]; then
			[[ ! -e $root/$path ]] || fail "$path is another system's"
		else
			[[ -e $root/$path || -e $root/$path.gz ]] || fail "$path is missing"
		fi
	done <paths
}

# upgrade_migrates COMMAND...: what release 2.0's enable left; see tool/migrate.sh.
upgrade_migrates()
{
	"$build_dir/zdense" decompress -c "$top_dir/userspace/tests/compat/second-release.tar.zd" | tar -xo
	cp -a generator/after/{etc,var} "$root"
	has <(find "$root/etc") zz-zdense.conf
	"$@"
	lacks <(find "$root/etc") zz-zdense.conf
	has "$root/etc/zdense/boot" '^zdense enable --boot --size 3072M --verify && exit$'
	"$build_dir/zdense" disable --quiet --root "$root"
}

test_the_debs_go_through_dpkg()
{
	root_for debian .deb
	quietly inside dpkg -i "${packages[@]}"
	left_out_quietly 'linux-source-[0-9.]* is not installed'
	built_are zdense
	has_all_of_make_install 'libalpm|install\.d' LIBDIR=/usr/lib/x86_64-linux-gnu
	has <(inside ldconfig -p) 'libzdense\.so\.2 '
	tool_works

	cp "$source_dir"/*.deb "$root/srv/source.deb"
	quietly inside dpkg -i /srv/source.deb
	built_are zdense zdense-zram

	upgrade_migrates quietly inside sh -c 'dpkg -i /srv/zdense_*.deb'
	quietly inside dpkg --purge zdense zdense-dkms
	nothing_is_left
}

# RPM knows nothing of what dpkg installed, and hides the compiler's cache from scriptlets.
# One of its plugins gives them namespaces, which in_root has done and now forbids.
rpm_inside()
{
	quietly inside rpm --define '_install_script_path /usr/local/bin:/usr/sbin:/usr/bin' \
		--nodeps --noplugins "$@"
}

make_source_rpm()
{
	cat >source.spec <<-END
		Name: source
		Version: 1
		Release: 1
		Summary: The kernel's source
		License: GPL-2.0-only
		BuildArch: noarch
		%description
		%install
		cp -r '$source_dir/usr' %{buildroot}
		%files
		/usr/src/linux-*
	END
	quietly rpmbuild -bb --define "_topdir $PWD/rpm" source.spec
	cp rpm/RPMS/noarch/*.rpm "$root/srv/source.rpm"
}

test_the_rpms_go_through_rpm()
{
	root_for fedora .rpm
	has <(inside rpm -qp --requires "${packages[@]}") '^dkms >= '
	has <(inside rpm -qp --provides "${packages[@]}") '^libzdense\.so\.2\(ZDENSE_2\.0\)\(64bit\)'
	rpm_inside -i "${packages[@]}"
	left_out_quietly 'its source is not in /usr/src/linux-'
	built_are zdense
	has_all_of_make_install libalpm LIBDIR=/usr/lib64
	tool_works

	make_source_rpm
	rpm_inside -i /srv/source.rpm
	built_are zdense zdense-zram

	# This runs the scriptlets in the order of an upgrade.
	upgrade_migrates rpm_inside --reinstall "${packages[@]}"
	has log '^Building zdense-zram '
	built_are zdense zdense-zram

	quietly inside zdense-modules remove
	quietly inside kernel-install add "$release" "/boot/vmlinuz-$release"
	built_are zdense zdense-zram

	rpm_inside -e zdense zdense-dkms
	nothing_is_left
}

pacman_inside()
{
	quietly inside pacman --config /dev/null --noconfirm --nodeps --nodeps "$@"
}

test_the_arch_packages_go_through_pacman()
{
	root_for arch .pkg.tar.zst
	mkdir -p "$root/var/lib/pacman"
	pacman_inside -U "${packages[@]}"
	left_out_quietly 'its source is not in /usr/src/linux-'
	built_are zdense
	has <(inside pacman --config /dev/null -Qi zdense-dkms) '^Depends On .* dkms>='
	lacks <(inside pacman --config /dev/null -Qlq) '^/(usr/)?(sbin|lib64)/|^/(bin|lib)/'
	has_all_of_make_install 'install\.d' SBINDIR=/usr/bin
	tool_works

	printf '%s\n' 'pkgname = source' 'pkgver = 1-1' 'arch = any' >.PKGINFO
	tar -cf "$root/srv/source.pkg.tar" .PKGINFO -C "$source_dir" usr
	pacman_inside -U /srv/source.pkg.tar
	built_are zdense zdense-zram

	# pacman treats this as an upgrade.
	upgrade_migrates pacman_inside -U "${packages[@]}"
	has log '^Building zdense-zram '
	built_are zdense zdense-zram

	pacman_inside -R zdense zdense-dkms
	nothing_is_left
}

run_tests "$@"
