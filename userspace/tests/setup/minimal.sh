#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: minimal.sh [-k DIR] 12|13 [TARGET...]
#
# Make each TARGET (demo, lint and test) as a newcomer would: in a clone of HEAD,
# on that release of Debian with only its essential packages and make. Each gets a
# root of its own, so that none gains from the packages that another installed.
# They share a cache, which starts empty.
#
# -k keeps the roots, the cache and the logs in DIR. A later run brings the clones
# there up to HEAD, and goes on from what was installed and built.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"
# shellcheck source=userspace/tests/tap.sh
. "$top_dir/userspace/tests/tap.sh"
# shellcheck source=userspace/tests/packaging/root.sh
. "$top_dir/userspace/tests/packaging/root.sh"

arguments=("$@")
work=
if [[ ${1-} == -k ]] && (($# > 1)); then
	work=$(realpath -m "$2")
	shift 2
fi
release=${1-}
case $release in
12) suite=bookworm ;;
13) suite=trixie ;;
*) die "usage: [-k DIR] 12|13 [TARGET...]" ;;
esac
targets=("${@:2}")
(($# > 1)) || targets=(demo lint test)
become_root "${arguments[@]}"

# bootstrap_minimal DIR: a root in DIR/root.
bootstrap_minimal()
{
	local root=$1/root

	say "Bootstrapping a minimal Debian $release into $1"
	unshare --mount setpriv --bounding-set -sys_module \
		debootstrap --variant=minbase --include=make "$suite" "$root" "$(mirror Debian)" \
		>"$1/log" 2>&1 || die "debootstrap failed: $(tail "$1/log")"
	proxy_settings >"$root/etc/apt/apt.conf.d/90proxy"
	echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/unsafe-io"
	# Container images come without these.
	rm -f "$root"/var/lib/apt/lists/*_* "$root"/var/cache/apt/archives/*.deb
}

# prepare_root ROOT: git runs outside, since it would bring Perl and more.
prepare_root()
{
	local git=(git -C "$1/root/zdense")

	if [[ ! -d $1 ]]; then
		cp -a --reflink=auto "$cache/minimal-$suite/root" "$1"
		git init -q "$1/root/zdense"
	fi
	git -c safe.directory="$top_dir" -C "$top_dir" bundle create -q "$work/bundle" HEAD
	"${git[@]}" fetch -q "$work/bundle" HEAD
	"${git[@]}" checkout -qf --detach FETCH_HEAD
}

"$guest_dir/install-packages.sh" debian-archive-keyring debootstrap git
cached "minimal-$suite" bootstrap_minimal
keep=$work
if [[ -z $keep ]]; then
	work=$(mktemp -d "$cache/minimal-run.XXXXXX")
	trap 'rm -rf "$work"' EXIT
fi
mkdir -p "$work/cache"

for target in "${targets[@]}"; do
	root=$work/$suite-$target
	prepare_root "$root"
	status=0
	root_cache=$work/cache in_root "$root" make -C /root/zdense --no-print-directory "$target" \
		>"$root.log" 2>&1 || status=$?
	tail -n $((status ? 100 : 1)) "$root.log" | tap_comment
	tap_result $status "make $target on a minimal Debian $release"
	[[ $keep ]] || rm -rf "$root"
done
tap_done
