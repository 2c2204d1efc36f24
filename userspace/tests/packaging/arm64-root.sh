# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Makes arm64 Debian roots that run in a chroot on x86-64. They need no binfmt
# handler, which would be a setting of this machine's kernel: each program is
# replaced by a script that hands it to qemu-user.

# add_native ROOT PROGRAM TO: copy one of this machine's programs, with its libraries.
add_native()
{
	local library

	install -D "$2" "$1/$3"
	# Debian 13 links qemu-user statically.
	for library in $(ldd "$2" | grep -oE '\s/\S+' || :); do
		install -D "$library" "$1/$library"
	done
}

# hand_over ROOT PROGRAM COMMAND: PROGRAM becomes a script that runs COMMAND.
hand_over()
{
	printf '#!/native/sh\nexec %s "$@"\n' "$3" >"$1$2"
	chmod +x "$1$2"
}

# The default processor's pointer authentication is slow to emulate.
emulate_programs()
{
	local root=$1 program

	while read -r program; do
		cmp -s -n 4 "$root$program" /bin/sh || continue
		mv "$root$program"{,.elf}
		hand_over "$root" "$program" "/native/qemu -cpu cortex-a76 -0 \"\$0\" '$program.elf'"
	done < <(find "$root/usr" -type f -executable ! -name '*.so' ! -name '*.so.*' -printf '/usr/%P\n' | sort)
	add_native "$root" /bin/dash native/sh
	add_native "$root" /usr/bin/qemu-aarch64 native/qemu
}

# restore_programs ROOT: undo that, for a guest. Each file must again be as Debian ships it.
restore_programs()
{
	local root=$1 program

	while read -r program; do
		mv "$program" "${program%.elf}"
	done < <(find "$root/usr" -type f -executable -name '*.elf' | sort)
	rm -r "${root:?}"/{native,lib64,usr/lib/x86_64-linux-gnu}
	(cd "$root" && cat var/lib/dpkg/info/*.md5sums | md5sum --check --quiet --ignore-missing)
}

# fetch_cross_tools SUITE DIR: those of that release, with the libraries that they need.
fetch_cross_tools()
{
	local deb

	private_apt "$2/apt" "$1"
	apt-get -qq install --download-only {cpp,binutils}-aarch64-linux-gnu
	for deb in "$2"/apt/archives/*.deb; do
		dpkg-deb -x "$deb" "$2"
	done
	rm -r "$2/apt"
}

# speed_up_builds ROOT SUITE: emulated, compiling is many times slower. So the compiler
# proper and the assembler become cross tools, under the root's own driver and linker.
speed_up_builds()
{
	local root=$1 tools=/native/cross/usr loader cc1

	cached "cross-tools-$2" fetch_cross_tools "$2"
	cp -a "${cache:?}/cross-tools-$2" "$root/native/cross"
	loader=$(find "$root/native/cross" -type f -name ld-linux-x86-64.so.2 -printf '/native/cross/%P')
	loader+=" --library-path ${loader%/*}:$tools/lib/x86_64-linux-gnu"
	cc1=$(find "$root$tools" -name cc1 -printf %P)
	hand_over "$root" "/usr/${cc1/gcc-cross/gcc}" "$loader $tools/$cc1"
	hand_over "$root" /usr/bin/aarch64-linux-gnu-as "$loader $tools/bin/aarch64-linux-gnu-as"
	ln -s gcc "$root/usr/lib/gcc-cross"
	# With this file, every module would get type information.
	rm -f "$root"/usr/src/linux-headers-*/vmlinux
}

# unpack_deb ROOT DEB: as "dpkg --unpack" would, which cannot yet run there.
unpack_deb()
{
	local root=$1 db=$1/var/lib/dpkg name file

	name=$(dpkg-deb -f "$2" Package)
	[[ $(dpkg-deb -f "$2" Multi-Arch) != same ]] || name+=:arm64
	dpkg-deb --fsys-tarfile "$2" | tar -xv -C "$root" --keep-directory-symlink --quoting-style=literal \
		--exclude='./usr/share/locale/*' |
		sed 's|^\./$|/.|; s|^\.||; s|/$||' >"$db/info/$name.list"
	dpkg-deb --control "$2" "$db/tmp.ci"
	{ sed '1a Status: install ok unpacked' "$db/tmp.ci/control"; echo; } >>"$db/status"
	for file in "$db"/tmp.ci/*; do
		[[ $file == */control ]] || mv "$file" "$db/info/$name.${file##*/}"
	done
	rm -r "$db/tmp.ci"
}

prune_modules()
{
	local path keep=()

	for path in "${kept_modules[@]:?}"; do
		keep+=(! -path "*/kernel/$path*")
	done
	for path in "${pruned_directories[@]:?}"; do
		find "$1"/lib/modules/*/kernel/"$path" "${keep[@]}" \( -type f -o -empty \) -delete
	done
}

# bootstrap_arm64 SUITE PACKAGES DIR: a Debian with PACKAGES, a kernel among them, in DIR/root.
bootstrap_arm64()
{
	local root=$3/root dir deb packages

	say "Bootstrapping Debian $1 for arm64 into $3"
	read -ra packages <<<"$2"
	apt_arch=arm64 private_apt "$3/apt" "$1" "$1-security"
	apt-get -qq install --download-only '?essential ?architecture(arm64)' mawk usr-is-merged \
		tiny-initramfs "${packages[@]}"

	mkdir -p "$root"/{dev,proc,var/lib/dpkg/{info,updates}}
	for dir in bin sbin lib; do
		mkdir -p "$root/usr/$dir"
		ln -s usr/$dir "$root/$dir"
	done
	mknod -m 666 "$root/dev/null" c 1 3
	mknod -m 666 "$root/dev/urandom" c 1 9
	ln -s /proc/self/fd "$root/dev/fd"
	echo 1 >"$root/var/lib/dpkg/info/format"
	for deb in "$3"/apt/archives/*.deb; do
		unpack_deb "$root" "$deb"
	done
	rm -r "$3/apt"
	prune_modules "$root"
	emulate_programs "$root"

	# An initramfs would get the scripts in place of the programs.
	rm "$root"/etc/kernel/postinst.d/*initramfs* "$root/var/lib/dpkg/info/tiny-initramfs.postinst"
	# The first would remove the native programs' /lib64, and the second takes long.
	rm -f "$root"/var/lib/dpkg/info/{usr-is-merged,man-db}.postinst
	# What the preinst scripts of base-passwd and the order of debootstrap see to.
	cp "$root/usr/share/base-passwd/passwd.master" "$root/etc/passwd"
	cp "$root/usr/share/base-passwd/group.master" "$root/etc/group"
	ln -s mawk "$root/usr/bin/awk"
	in_root "$root" dpkg --force-unsafe-io --configure --pending >"$3/log" 2>&1 || die "$(tail -n 30 "$3/log")"
}

# arm64_root SUITE PACKAGE...: print the path of the cached root that has these.
arm64_root()
{
	cached_root bootstrap_arm64 "debian-$1-arm64" "$@"
}
