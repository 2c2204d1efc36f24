# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Boots a Debian root, with no network, to run some of guest.sh's tests.
# A machine is a directory with a disk, a kernel and an initramfs. It is for
# x86-64, unless "arch" is arm64.

# kernel_release ROOT head|tail: that of the oldest or newest kernel of ROOT.
kernel_release()
{
	find "$1/boot" -name 'vmlinuz-*' | sed 's/.*vmlinuz-//' | sort -V | "$2" -n 1
}

# use_kernel ROOT DIR head|tail: the machine boots that kernel.
use_kernel()
{
	local root=$1 dir=$2 release

	release=$(kernel_release "$root" "$3")
	cp "$root/boot/vmlinuz-$release" "$dir/vmlinuz"
	cp "$root/boot/initrd.img-$release" "$dir/initrd"
}

# make_machine ROOT DIR: the machine boots the newest kernel of ROOT.
make_machine()
{
	rm -rf "$2"
	mkdir -p "$2"
	use_kernel "$1" "$2" tail
	mke2fs -q -t ext4 -d "$1" "$2/disk" 4G
}

# command_line TEST...: $append adds to it. Emulation is slow enough to trip
# time limits.
command_line()
{
	local IFS=, console=ttyS0

	[[ ${arch-} != arm64 ]] || console=ttyAMA0
	echo "root=/dev/vda rw console=$console loglevel=5 panic=-1 mitigations=off" \
		"no_timer_check nowatchdog rcupdate.rcu_cpu_stall_suppress=1 tsc=reliable" \
		"systemd.default_timeout_start_sec=900" \
		"zdense.tests=$* ${append-}"
}

# emulate DIR OPTION...: run until the guest reboots. Standard input is its console.
emulate()
{
	local dir=$1 qemu
	shift

	if [[ ${arch-} == arm64 ]]; then
		# The board has one serial port, so ttyS1 is on a card.
		qemu=(qemu-system-aarch64 -M virt -cpu cortex-a76)
		qemu+=(-serial stdio -device 'pci-serial-2x,chardev2=results')
	else
		qemu=(qemu-system-x86_64 -cpu 'max,erms=off,fsrm=off,la57=off')
		qemu+=(-serial stdio -serial chardev:results)
		! kvm_works || qemu+=(-accel kvm)
	fi
	timeout --foreground 7200 "${qemu[@]}" -accel tcg -m 1024 \
		-nodefaults -nic none -display none -no-reboot \
		-drive "file=${dir//,/,,}/disk,format=raw,if=virtio,cache=unsafe" \
		-chardev "file,id=results,path=${dir//,/,,}/results" "$@" >"$dir/console"
}

# judge DIR COUNT: all of so many tests have passed, and the kernel was content.
judge()
{
	tr -d '\r' <"$1/results"
	log_lacks "$1/console" "${kernel_trouble:?}"
	same "$(grep -c '^ok' "$1/results") passed" "$2 passed" || fail "$(tail -n 30 "$1/console")"
}

# boot DIR TEST...
boot()
{
	emulate "$1" -kernel "$1/vmlinuz" -initrd "$1/initrd" -append "$(command_line "${@:2}")"
	judge "$1" $(($# - 1))
}

fetch_firmware()
{
	private_apt "$1/apt" trixie
	unpack_packages "$1" ovmf shim-signed shim-helpers-amd64-signed grub-efi-amd64-signed
	rm -r "$1/apt"
}

# Debian's signed boot chain, under firmware that has Secure Boot on.
emulate_uefi()
{
	local dir=$1 firmware=${cache:?}/secure-boot/usr esp=$1/esp/EFI

	cached secure-boot fetch_firmware
	mkdir -p "$esp"/{boot,debian}
	cp "$firmware/lib/shim/shimx64.efi.signed" "$esp/boot/bootx64.efi"
	cp "$firmware/lib/shim/mmx64.efi.signed" "$esp/boot/mmx64.efi"
	cp "$firmware/lib/grub/x86_64-efi-signed/grubx64.efi.signed" "$esp/boot/grubx64.efi"
	cp "$dir"/{vmlinuz,initrd} "$dir/esp"
	printf '%s\n' "linux /vmlinuz $(command_line "${@:2}")" 'initrd /initrd' boot >"$esp/debian/grub.cfg"
	[[ -e $dir/variables ]] || cp "$firmware/share/OVMF/OVMF_VARS_4M.ms.fd" "$dir/variables"
	emulate "$dir" -machine q35,smm=on -global driver=cfi.pflash01,property=secure,value=on \
		-drive "if=pflash,format=raw,readonly=on,file=$firmware/share/OVMF/OVMF_CODE_4M.ms.fd" \
		-drive "if=pflash,format=raw,file=$dir/variables" \
		-drive "if=none,id=esp,format=raw,readonly=on,file=fat:$dir/esp" \
		-device virtio-blk-pci,drive=esp,bootindex=0,addr=10
}

# secure_boot DIR TEST...
secure_boot()
{
	emulate_uefi "$@"
	judge "$1" $(($# - 1))
}

# enrol_key DIR PASSWORD: answer the key manager's screens, as a person would.
enrol_key()
{
	local screen keys second='\033[B\r'

	: >"$1/console"
	while IFS=: read -r screen keys; do
		eventually grep -aq "$screen" "$1/console"
		sleep 1
		printf %b "$keys"
	done <<-END | emulate_uefi "$1"
		Press any key:x
		Enroll MOK:$second
		View key 0:$second
		Enroll the key:$second
		Password:$2\r
		Reboot:\r
	END
}
