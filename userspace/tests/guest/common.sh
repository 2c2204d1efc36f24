# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Shared by the scripts that fetch, build and boot kernels.

guest_dir=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
# shellcheck disable=SC2034 # for the scripts that source this one
top_dir=${guest_dir%/userspace/tests/guest}
cache=$(realpath -m "${ZDENSE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/zdense}")
PATH=$PATH:/usr/sbin:/sbin

# What no line of a test kernel's log may match.
kernel_trouble='WARNING:|BUG[: ]|Oops|UBSAN:|KASAN:|Kernel panic|general protection|cut here'
kernel_trouble+='|ecompression (failed|error)|Compression failed|suspected memory leaks'

say()
{
	printf '%s\n' "$*" >&2
}

die()
{
	say "${0##*/}: $*"
	exit 1
}

# log_lacks LOG PATTERN: or else show the first match. An error of grep's is a failure too.
log_lacks()
{
	local status=0

	grep -a -m1 -A60 -E -- "$2" "$1" >&2 || status=$?
	((status == 1))
}

# choose_machine KERNEL: set "arch" to Debian's name for the kernel's processor, and
# "cross" to the prefix of its compiler and tools.
# shellcheck disable=SC2034 # for the caller
choose_machine()
{
	case ${1##*/} in
	*-arm64 | *-arm64-*k) arch=arm64 cross=aarch64-linux-gnu- ;;
	6.12-armmp) arch=armhf cross=arm-linux-gnueabihf- ;;
	*) arch=amd64 cross= ;;
	esac
}

# A /dev/kvm that no hardware backs, such as PVM's, cannot boot a stock kernel.
kvm_works()
{
	[[ -w /dev/kvm ]] && grep -qwE 'vmx|svm' /proc/cpuinfo
}

# unpack_modules ROOT RELEASE DIR MODULE...: put those that the kernel has into DIR, with
# what they need, and print the files' names in an order in which they load.
unpack_modules()
{
	local path name

	while read -r path; do
		name=$(basename "$path" .xz)
		xz -dcf "$path" >"$3/$name"
		echo "$name"
	done < <(modprobe -C /dev/null -d "$1" -S "$2" -aqD "${@:4}" |
		awk '$1 == "insmod" && !seen[$2]++ { print $2 }')
}

# cached NAME COMMAND...: have COMMAND fill the cache's directory NAME, which it
# gets as its last argument, unless that is done already. An interrupted attempt
# is started afresh.
cached()
{
	local dir=$cache/$1
	shift

	[[ ! -e $dir/.complete ]] || return 0
	mkdir -p "$cache"
	(
		flock 9
		[[ ! -e $dir/.complete ]] || exit 0
		rm -rf "$dir"
		mkdir "$dir"
		"$@" "$dir" >&2
		touch "$dir/.complete"
	) 9>"$dir.lock"
}

# mirror LABEL: where this machine gets the archive "Debian" or "Debian-Security".
mirror()
{
	# shellcheck disable=SC2016 # apt expands it
	apt-get indextargets --format '$(REPO_URI)' "Label: $1" | sed -n 1p
}

# security_mirror SUITE DIR: as "mirror Debian-Security". A minimal system lists
# none, so look beside the main archive, and leave the file that shows it in DIR.
security_mirror()
{
	local uri

	uri=$(mirror Debian-Security)
	if [[ -z $uri ]]; then
		uri=$(mirror Debian)
		uri=${uri%/}-security
		/usr/lib/apt/apt-helper -o APT::Sandbox::User="$(id -un)" download-file \
			"$uri/dists/$1/InRelease" "$2/InRelease" >/dev/null 2>&1 || return 0
	fi
	echo "$uri"
}

# private_apt DIR SUITE...: point this shell's apt commands at Debian's SUITEs,
# with all state in DIR. That needs no root, and leaves the machine's own package
# lists alone. Packages are for amd64, or for "apt_arch" if that is set.
private_apt()
{
	local dir=$1 main suite uri
	shift

	main=$(mirror Debian)
	[[ $main ]] || die "apt knows no Debian mirror; run apt-get update"
	mkdir -p "$dir"/{lists/partial,archives/partial,empty}
	for suite; do
		uri=$main
		[[ $suite != *-security ]] || uri=$(security_mirror "$suite" "$dir")
		[[ -z $uri ]] || echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $uri $suite main"
	done >"$dir/sources.list"
	: >"$dir/status"
	# The machine's own settings, proxies for one, hold; its hooks do not.
	apt-config dump | grep -E '^Acquire::(https?::|Check-|Retries)' >"$dir/apt.conf" || :
	cat >>"$dir/apt.conf" <<-END
		Dir::Etc::Main "/dev/null";
		Dir::Etc::Parts "$dir/empty";
		Dir::Etc::SourceList "$dir/sources.list";
		Dir::Etc::SourceParts "$dir/empty";
		Dir::Etc::Preferences "/dev/null";
		Dir::Etc::PreferencesParts "$dir/empty";
		Dir::State "$dir";
		Dir::State::status "$dir/status";
		Dir::Cache "$dir";
		APT::Architecture "${apt_arch:-amd64}";
		APT::Architectures { "amd64"; };
		APT::Install-Recommends "false";
		APT::Sandbox::User "$(id -un)";
		Acquire::Languages "none";
		Acquire::Retries "3";
	END
	export APT_CONFIG=$dir/apt.conf
	apt-get -qq --error-on=any update
}

# unpack_packages ROOT PACKAGE...: download packages and unpack them under ROOT.
# None of their scripts runs.
unpack_packages()
{
	local root=$1 deb
	shift

	mkdir -p "$root/.debs"
	(cd "$root/.debs" && apt-get -qq download "$@")
	for deb in "$root"/.debs/*.deb; do
		dpkg-deb --fsys-tarfile "$deb" |
			tar -x -C "$root" --keep-directory-symlink --no-same-owner
	done
	rm -r "$root/.debs"
}
