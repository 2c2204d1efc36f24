# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Makes Debian roots in the cache, and runs commands in them without emulation.

# What a root needs beside a kernel, to boot and to run the tests.
system_packages='systemd-sysv udev kmod passwd sudo ccache'
boot_modules=(virtio_pci virtio_blk ext4)

# Emulated, depmod and DKMS's searches take time for every module there is. So of the
# modules in these directories, a root has only those whose paths start as below.
pruned_directories=(drivers sound net fs)
kept_modules=(drivers/block/zram/ drivers/block/virtio drivers/virtio/
	fs/ext4/ fs/jbd2/ fs/mbcache fs/autofs/ fs/efivarfs/)

# readme_block N: the Nth block of commands under the README's "Install". As it says,
# the headers are named for the processor, which is "arch" if that is set.
readme_block()
{
	awk -v wanted="$1" '
		/^## / { inside = $0 == "## Install" }
		inside && /^```/ { fences++; next }
		inside && fences == 2 * wanted - 1' "${top_dir:?}/README.md" |
		sed "s/linux-headers-amd64/linux-headers-${arch:-amd64}/"
}

# readme_packages N...: the archive's packages that those blocks install.
readme_packages()
{
	local block

	for block; do
		readme_block "$block"
	done | sed -n 's/^sudo apt install //p' | tr ' ' '\n' | grep -v /
}

# become_root ARGUMENT...: unless this is root, run the script again with sudo.
become_root()
{
	((EUID)) || return 0
	say "Using sudo to make Debian roots in ${cache:?}"
	exec sudo ZDENSE_CACHE="$cache" BUILD="${BUILD:-build}" "$0" "$@"
}

# What apt in a root needs of this machine's settings to reach the archive.
proxy_settings()
{
	apt-config dump | grep -E '^Acquire::(https?::|Check-)' || :
}

# in_root ROOT COMMAND...: run COMMAND in ROOT. It sees no /sys, no disk and no
# other process, and cannot load a module, so it cannot act on this machine.
# If "root_cache" names a directory, that is zdense's cache there.
in_root()
{
	# shellcheck disable=SC2016 # the inner shell expands it
	unshare --mount --pid --fork --uts --kill-child sh -ec '
		hostname guest
		mount -t proc -o ro proc "$2/proc"
		mount --mkdir -t devpts -o ptmxmode=666 devpts "$2/dev/pts"
		[ -z "$1" ] || mount --mkdir --bind "$1" "$2/root/.cache/zdense"
		shift
		exec setpriv --bounding-set -sys_module,-sys_admin,-sys_boot,-sys_rawio \
			env -i HOME=/root PATH=/usr/local/bin:/usr/sbin:/usr/bin \
			DEBIAN_FRONTEND=noninteractive chroot "$@"' sh "${root_cache-}" "$@" </dev/null
}

skip_unused_files()
{
	local prefix path

	for prefix in '' /usr; do
		for path in "${pruned_directories[@]}"; do
			echo "path-exclude=$prefix/lib/modules/*/kernel/$path/*"
		done
		for path in "${kept_modules[@]}"; do
			echo "path-include=$prefix/lib/modules/*/kernel/$path*"
		done
	done
	echo 'path-exclude=/usr/share/locale/*'
	echo force-unsafe-io
}

configure_root()
{
	local root=$1 compiler

	echo guest >"$root/etc/hostname"
	echo '127.0.0.1 localhost guest' >"$root/etc/hosts"
	echo '/dev/vda / ext4 defaults 0 0' >"$root/etc/fstab"
	in_root "$root" useradd --create-home --shell /bin/bash user
	echo 'user ALL=(ALL) NOPASSWD: ALL' >"$root/etc/sudoers.d/user"
	in_root "$root" systemctl --quiet mask getty.target apt-daily.timer \
		apt-daily-upgrade.timer dpkg-db-backup.timer e2scrub_reap.service

	# Guests run every build command, but find the objects in this cache.
	for compiler in "$root"/usr/bin/{cc,gcc,{,*-linux-gnu-}gcc-[0-9][0-9]}; do
		ln -s /usr/bin/ccache "$root/usr/local/bin/${compiler##*/}"
	done
	install -d -m 777 "$root/var/cache/ccache"
	cat >"$root/etc/ccache.conf" <<-END
		cache_dir = /var/cache/ccache
		umask = 000
		sloppiness = include_file_mtime,include_file_ctime,locale
	END
	cat >"$root/etc/apt/apt.conf.d/90guest" <<-END
		APT::Get::Assume-Yes "true";
		APT::Install-Recommends "false";
		DPkg::Path "/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";
		Dpkg::Use-Pty "false";
	END
	proxy_settings >>"$root/etc/apt/apt.conf.d/90guest"
}

# bootstrap SUITE PACKAGES DIR: a booting Debian with PACKAGES, in DIR/root.
bootstrap()
{
	local suite=$1 packages=$2 dir=$3 key=/usr/share/keyrings/debian-archive-keyring.gpg
	local sources=("deb [signed-by=$key] $(mirror Debian) $suite main") security

	security=$(mirror Debian-Security)
	[[ -z $security ]] || sources+=("deb [signed-by=$key] $security $suite-security main")
	say "Bootstrapping Debian $suite into $dir"
	skip_unused_files >"$dir/dpkg.cfg"
	proxy_settings >"$dir/apt.conf"
	mkdir -p "$dir/overlay/etc/initramfs-tools/conf.d"
	printf 'MODULES=list\nRESUME=none\n' >"$dir/overlay/etc/initramfs-tools/conf.d/guest"
	mkdir -p "$dir/overlay/usr/share/initramfs-tools/modules.d"
	printf '%s\n' "${boot_modules[@]}" >"$dir/overlay/usr/share/initramfs-tools/modules.d/guest"

	unshare --mount setpriv --bounding-set -sys_module \
		mmdebstrap --quiet --mode=root --variant=apt --skip=chroot/mount/sys \
		--dpkgopt="$dir/dpkg.cfg" --aptopt="$dir/apt.conf" \
		--hook-dir=/usr/share/mmdebstrap/hooks/maybe-merged-usr \
		--setup-hook="sync-in $dir/overlay /" \
		--include="$system_packages initramfs-tools zstd" \
		--include="linux-image-amd64 $packages" "$suite" "$dir/root" "${sources[@]}"
	configure_root "$dir/root"
}

# cached_root MAKER NAME SUITE PACKAGE...: print the path of the root that MAKER has made.
cached_root()
{
	local name

	name=$2-$(cksum <<<"${*:4}" | cut -d' ' -f1)
	cached "$name" "$1" "$3" "${*:4}"
	echo "$cache/$name/root"
}

# base_root SUITE PACKAGE...: print the path of the cached root that has these.
base_root()
{
	cached_root bootstrap "debian-$1" "$@"
}
