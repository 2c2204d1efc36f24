#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Run one command in a guest that has our modules, and no network.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/common.sh"

usage()
{
	cat <<-'END'
		Usage: run.sh [OPTION]... [--] COMMAND [ARGUMENT]...
		Run a command as root in a guest, print its output and return its status.
		A kernel warning, a crash or a time-out gives status 125.

		  -k KERNEL     a name for fetch-kernel.sh (6.1), or build-kernel.sh's output
		  -b DIR        our modules (build/guest/KERNEL, made by "make guest-KERNEL")
		  -n            do without our modules
		  -p PROGRAM    put a program, with its libraries, on the guest's PATH
		  -f FILE[:TO]  copy a file or directory to the guest, by default into /tmp
		  -M MODULE     make one more of the kernel's modules available to modprobe
		  -d IMAGE      attach a raw disk, as /dev/vda and so on
		  -m MIB        memory (512)
		  -c COUNT      processors (2)
		  -C MODEL      QEMU's processor model
		  -s            emulate them in one thread, which wastes less on a busy host
		  -a WORDS      add to the kernel's command line
		  -t SECONDS    time limit (900)
		  -l FILE       keep the kernel's log there
	END
}

kernel=6.1 ours='' stock='' memory=512 cpus=2 model='' append='' limit=900 log='' emulation=tcg
programs=() files=() disks=()
modules=(zram zsmalloc crypto-{lz4,lz4hc,lzo,lzo-rle,zstd,deflate,842} virtio_pci virtio_blk)
while getopts k:b:np:f:M:d:m:c:C:a:t:l:sh option; do
	case $option in
	k) kernel=$OPTARG ;;
	b) ours=$OPTARG ;;
	n) stock=yes ;;
	p) programs+=("$OPTARG") ;;
	f) files+=("$OPTARG") ;;
	M) modules+=("$OPTARG") ;;
	d) disks+=(-drive "file=${OPTARG//,/,,},format=raw,if=virtio,cache=unsafe") ;;
	m) memory=$OPTARG ;;
	c) cpus=$OPTARG ;;
	C) model=$OPTARG ;;
	a) append+=" $OPTARG" ;;
	t) limit=$OPTARG ;;
	l) log=$OPTARG ;;
	s) emulation+=,thread=single ;;
	h) usage && exit ;;
	*) usage >&2 && exit 2 ;;
	esac
done
shift $((OPTIND - 1))
(($#)) || { usage >&2 && exit 2; }

# Installing this package would rewrite the host's initramfs.
# shellcheck disable=SC2317,SC2329 # cached() calls it
fetch_busybox()
{
	apt_arch=$arch private_apt "$1/apt" bookworm
	unpack_packages "$1" busybox-static
	rm -r "$1/apt"
}

add_program()
{
	local path library

	path=$(command -v "$1") || die "no such program: $1"
	install -D "$path" "$root/usr/local/bin/${1##*/}"
	for library in $(ldd "$path" 2>/dev/null | grep -oE '\s/\S+' || :); do
		cp -L --parents "$library" "$root"
	done
}

add_file()
{
	local from=${1%%:*} to

	to=/tmp/$(basename "$from")
	[[ $1 != *:* ]] || to=${1#*:}
	mkdir -p "$root/$(dirname "$to")"
	cp -rLT "$from" "$root/$to"
}

add_modules()
{
	local release dir path

	release=$(<"$kernel_dir/release")
	dir=$root/lib/modules/$release
	mkdir -p "$dir"
	cp "$kernel_dir/root/lib/modules/$release"/modules.{order,builtin,builtin.modinfo} "$dir"
	unpack_modules "$kernel_dir/root" "$release" "$dir" "${modules[@]}" >/dev/null
	# A zram.ko of ours takes the place of the stock one.
	if [[ $ours ]]; then
		while read -r path; do
			"${cross}strip" -g -o "$dir/${path##*/}" "$path"
		done < <(find "$ours" -name '*.ko')
	fi
	depmod -b "$root" "$release"
}

choose_machine "$kernel"
emulator=qemu-system-x86
[[ $arch == amd64 ]] || emulator=qemu-system-arm
"$guest_dir/install-packages.sh" $emulator cpio kmod xz-utils binutils
cached "busybox-$arch" fetch_busybox
if [[ -f $kernel/vmlinux ]]; then
	kernel_dir=$kernel
	modules+=(zdense zdense_extra zdense_ioctl zramdense)
else
	kernel_dir=$("$guest_dir/fetch-kernel.sh" "$kernel")
	[[ $stock ]] || ours=${ours:-$top_dir/build/guest/$kernel}
	[[ -z $ours || -f $ours/zdense.ko ]] || die "no modules in $ours; run: make guest-$kernel"
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/root
log=${log:-$work/log}
mkdir -p "$root"/{bin,dev,proc,sys,tmp,mnt}
cp "$cache/busybox-$arch/bin/busybox" "$root/bin"
ln -s busybox "$root/bin/sh"
ln -s bin "$root/sbin"
ln -s busybox "$root/bin/modprobe"
install "$guest_dir/init.sh" "$root/init"
echo "${@@Q}" >"$root/command"
((${#disks[@]} == 0)) || touch "$root/disks"
[[ ! -d $kernel_dir/root ]] || add_modules
for program in "${programs[@]}"; do
	add_program "$program"
done
for file in "${files[@]}"; do
	add_file "$file"
done
(cd "$root" && find . | cpio -o -H newc -R 0:0 --quiet) >"$work/initramfs"

if [[ $arch == amd64 ]]; then
	# Copying byte by byte and five levels of page tables are slow to emulate.
	model=${model:-max,erms=off,fsrm=off,la57=off}
	machine=(qemu-system-x86_64 -cpu "$model" -kernel "$kernel_dir/vmlinux")
	! kvm_works || machine+=(-accel kvm)
	machine+=(-serial chardev:log -serial chardev:output -serial chardev:status)
	append="console=ttyS0 reboot=t no_timer_check tsc=reliable$append"
else
	machine=(qemu-system-aarch64 -cpu "${model:-cortex-a76}")
	if [[ $arch != arm64 ]]; then
		machine=(qemu-system-arm -cpu "${model:-cortex-a15}")
		# In one thread, two of these processors hang before init starts.
		emulation=tcg
	fi
	# The board has one serial port, so ttyS1 and ttyS2 are on a card.
	machine+=(-M 'virt,highmem=off' -kernel "$kernel_dir/vmlinuz" -serial chardev:log)
	machine+=(-device 'pci-serial-4x,chardev2=output,chardev3=status')
	append="console=ttyAMA0$append"
fi
append="loglevel=5 zdense_guest=1 panic=-1 oops=panic mitigations=off $append"
# A busy host can stall an emulated processor; the time limit catches real hangs.
append+=" nowatchdog rcupdate.rcu_cpu_stall_suppress=1"
: >"$work/status"
timeout --foreground "$limit" "${machine[@]}" -accel "$emulation" \
	-smp "$cpus,sockets=$cpus" -m "$memory" -nodefaults -nic none -display none -no-reboot \
	-initrd "$work/initramfs" -append "$append" "${disks[@]}" -chardev stdio,id=output \
	-chardev "file,id=log,path=${log//,/,,}" -chardev "file,id=status,path=${work//,/,,}/status" \
	</dev/null | cat || say "QEMU failed, or passed the limit of $limit s"

status=$(<"$work/status")
if ! log_lacks "$log" "$kernel_trouble"; then
	say "The guest's kernel reported the trouble above"
	exit 125
elif [[ -z $status ]]; then
	tail -n 30 "$log" >&2
	say "The guest stopped before the command had ended"
	exit 125
fi
exit "$status"
