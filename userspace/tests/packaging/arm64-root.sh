# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Makes an arm64 Debian 12 root that runs in a chroot on x86-64. It needs no binfmt
# handler, which would be a setting of this machine's kernel: each program is
# replaced by a script that hands it to qemu-user.

# add_native ROOT PROGRAM TO: copy one of this machine's programs, with its libraries.
add_native()
{
	local library

	install -D "$2" "$1/$3"
	for library in $(ldd "$2" | grep -oE '\s/\S+'); do
		install -D "$library" "$1/$library"
	done
}

emulate_programs()
{
	local root=$1 program

	while read -r program; do
		cmp -s -n 4 "$program" /bin/sh || continue
		mv "$program" "$program.elf"
		# shellcheck disable=SC2016 # the script expands them
		printf '#!/native/sh\nexec /native/qemu -0 "$0" '\''%s'\'' "$@"\n' "${program#"$root"}.elf" >"$program"
		chmod +x "$program"
	done < <(find "$root/usr" -type f -executable ! -name '*.so' ! -name '*.so.*' | sort)
	add_native "$root" /bin/dash native/sh
	add_native "$root" /usr/bin/qemu-aarch64 native/qemu
}

# Emulated, compiling is many times slower. So the compiler proper and the
# assembler are this machine's cross tools, under the root's own driver and linker.
speed_up_compiler()
{
	local root=$1 gcc=usr/lib/gcc/aarch64-linux-gnu/12

	add_native "$root" "$(aarch64-linux-gnu-gcc-12 -print-prog-name=cc1)" $gcc/cc1
	add_native "$root" /usr/bin/aarch64-linux-gnu-as usr/bin/aarch64-linux-gnu-as
	ln -s gcc "$root/usr/lib/gcc-cross"
}

# unpack_deb ROOT DEB: as "dpkg --unpack" would, which cannot yet run there.
unpack_deb()
{
	local root=$1 db=$1/var/lib/dpkg name file

	name=$(dpkg-deb -f "$2" Package)
	[[ $(dpkg-deb -f "$2" Multi-Arch) != same ]] || name+=:arm64
	dpkg-deb --fsys-tarfile "$2" | tar -xv -C "$root" --keep-directory-symlink --quoting-style=literal \
		--exclude='./usr/share/locale/*' --exclude='*/kernel/drivers/[!b]*' --exclude='*/kernel/'{fs,net,sound} |
		sed 's|^\./$|/.|; s|^\.||; s|/$||' >"$db/info/$name.list"
	dpkg-deb --control "$2" "$db/tmp.ci"
	{ sed '1a Status: install ok unpacked' "$db/tmp.ci/control"; echo; } >>"$db/status"
	for file in "$db"/tmp.ci/*; do
		[[ $file == */control ]] || mv "$file" "$db/info/$name.${file##*/}"
	done
	rm -r "$db/tmp.ci"
}

# bootstrap_arm64 PACKAGES DIR
bootstrap_arm64()
{
	local root=$2/root dir deb packages

	say "Bootstrapping Debian 12 for arm64 into $2"
	read -ra packages <<<"$1"
	apt_arch=arm64 private_apt "$2/apt" bookworm bookworm-security
	apt-get -qq install --download-only '?essential ?architecture(arm64)' mawk usr-is-merged "${packages[@]}"

	mkdir -p "$root"/{dev,proc,var/lib/dpkg/{info,updates}}
	for dir in bin sbin lib; do
		mkdir -p "$root/usr/$dir"
		ln -s usr/$dir "$root/$dir"
	done
	mknod -m 666 "$root/dev/null" c 1 3
	mknod -m 666 "$root/dev/urandom" c 1 9
	ln -s /proc/self/fd "$root/dev/fd"
	echo 1 >"$root/var/lib/dpkg/info/format"
	for deb in "$2"/apt/archives/*.deb; do
		unpack_deb "$root" "$deb"
	done
	rm -r "$2/apt"
	emulate_programs "$root"
	speed_up_compiler "$root"

	# Nothing boots from this root, and no test reads a module's type information.
	rm "$root"/etc/kernel/postinst.d/*initramfs* "$root"/usr/src/linux-headers-*/vmlinux
	# The first would remove the native programs' /lib64, and the second takes long.
	rm "$root"/var/lib/dpkg/info/{usr-is-merged,man-db}.postinst
	# What the preinst scripts of base-passwd and the order of debootstrap see to.
	cp "$root/usr/share/base-passwd/passwd.master" "$root/etc/passwd"
	cp "$root/usr/share/base-passwd/group.master" "$root/etc/group"
	ln -s mawk "$root/usr/bin/awk"
	in_root "$root" dpkg --force-unsafe-io --configure --pending >"$2/log" 2>&1 || die "$(tail -n 30 "$2/log")"
}
