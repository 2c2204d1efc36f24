# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For tests that install packages into a copy of a Debian root, and run DKMS and
# the tool there. Nothing is booted. "root" is the copy, and "release" its kernel.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/../guest/common.sh"
# shellcheck source=userspace/tests/tap.sh
. "$guest_dir/../tap.sh"
# shellcheck source=userspace/tests/packaging/root.sh
. "$guest_dir/../packaging/root.sh"

# shellcheck disable=SC2034 # for the tests
build_dir=$(cd "$top_dir" && realpath "${BUILD:-build}")
version=$(sed -n 's/^#define ZDENSE_VERSION "\(.*\)"/\1/p' "$top_dir/include/zdense.h")

# copy_root ROOT: work in a copy of that one.
copy_root()
{
	rm -rf "${scratch:?}/root"
	root=$scratch/root
	cp -a --reflink=auto "$1" "$root"
	release=$(ls "$root/lib/modules")
}

inside()
{
	in_root "$root" "$@"
}

# A copy of Debian 13 with DKMS, a kernel and its headers, but not its source.
# All copies share the compiler's cache, so the modules are compiled only once.
debian_root()
{
	local base

	"$guest_dir/install-packages.sh" debian-archive-keyring mmdebstrap xz-utils
	base=$(base_root trixie bzip2 dkms liblzo2-2 linux-headers-amd64 openssl pacman-package-manager rpm)
	copy_root "$base"
	cached "${base#"$cache"/}-source" fetch_source
	# shellcheck disable=SC2034 # for the tests
	source_dir=$base-source
	root_cache=$cache/dkms-ccache
	mkdir -p "$root_cache"
	echo 'cache_dir = /root/.cache/zdense' >>"$root/etc/ccache.conf"
}

# fetch_source DIR: Debian's package of the kernel's source, and as DIR/usr/src/linux-X.Y.Z
# what zram needs of the same, where it would be unpacked from kernel.org's archive.
fetch_source()
{
	local name=linux-source-${release%.*} tree=$1/usr/src/linux-${release%%[-+]*}

	private_apt "$1/apt" trixie trixie-security
	# shellcheck disable=SC2016 # dpkg-query expands it
	(cd "$1" && apt-get -qq download "$name=$(inside dpkg-query -Wf '${Version}' "linux-headers-$release")")
	rm -r "$1/apt"
	mkdir -p "$tree"
	dpkg-deb --fsys-tarfile "$1"/*.deb | tar -xO "./usr/src/$name.tar.xz" |
		tar -xJ -C "$tree" --strip-components=1 "$name/Makefile" "$name/drivers/block/zram"
}

# built_are MODULE...: DKMS has installed exactly these, of this version.
built_are()
{
	same "$(inside dkms status | sed -n 's/, .*: installed.*//p' | sort | xargs)" "$(printf "%s/$version\\n" "$@" | sort | xargs)"
	same "$(inside modinfo -k "$release" -F version zdense zdense_extra zdense_ioctl | xargs)" \
		"$version $version $version"
	[[ $version == 1.0.0 ]] || same "$(inside modinfo -k "$release" -F version zramdense)" "$version"
	has <(inside modinfo -k "$release" -F vermagic zdense) "^${release//+/.} "
	if [[ $* == *zram ]]; then
		has <(inside modinfo -k "$release" -F depends zram) '\bzdense\b'
	else
		zram_is_stock
	fi
}

zram_is_stock()
{
	has <(inside modinfo -k "$release" -n zram) /kernel/drivers/block/zram/
}

# left_out_quietly REASON: "log" has one line on the zram driver, and none of DKMS's.
left_out_quietly()
{
	grep -i zram log >said || :
	same "$(wc -l <said)" 1
	has said "^zdense-modules: Linux .* keeps its stock zram driver, as $1"
	lacks log '[Ee]rror|[Ff]ailed|[Ww]arning|Building module|Sign'
}

# tool_works: what it compresses comes back. "emulator" runs it, if that is set.
tool_works()
{
	local tool=(inside ${emulator:+"$emulator"} /usr/bin/zdense)

	same "$("${tool[@]}" --version)" "zdense $version"
	cp "$top_dir/COPYING" "$root/srv/text"
	"${tool[@]}" compress -f --engine library /srv/text
	(($(wc -c <"$root/srv/text.zd") < $(wc -c <"$root/srv/text") / 2))
	"${tool[@]}" decompress -c --engine library /srv/text.zd | cmp - "$top_dir/COPYING"
}

nothing_is_left()
{
	same "$(inside dkms status)" ''
	same "$(find "$root"/{etc,usr,var/lib/dkms} -name '*zdense*' -o -name 'zramdense*')" ''
	zram_is_stock
}
