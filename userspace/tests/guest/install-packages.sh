#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: install-packages.sh PACKAGE...
# Install those of the Debian packages that are missing, starting no service.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/common.sh"

"$guest_dir/need-debian.sh" || die "did not install: $*"

# A package that Debian has renamed, such as libelf1, still provides its old name.
# shellcheck disable=SC2016 # dpkg-query expands it
present=$(dpkg-query -Wf '${db:Status-Status} ${Package} ${Provides} \n' | sed -n 's/^installed//p' | tr , ' ')
missing=()
for package; do
	[[ $present == *" $package "* ]] || missing+=("$package")
done
((${#missing[@]})) || exit 0

if ((EUID)); then
	command -v sudo >/dev/null ||
		die "as root, run: apt-get install ${missing[*]}"
	say "Using sudo to install: ${missing[*]}"
	exec sudo "$0" "${missing[@]}"
fi

say "Installing Debian packages: ${missing[*]}"
exec 9>/run/lock/zdense-packages
flock 9
log=$(mktemp)
temporary=("$log")
trap 'rm -f "${temporary[@]}"' EXIT

# Packages ask this script whether they may start their services.
policy=/usr/sbin/policy-rc.d
if [[ ! -e $policy ]]; then
	temporary+=("$policy")
	printf '#!/bin/sh\nexit 101\n' >"$policy"
	chmod +x "$policy"
fi

export DEBIAN_FRONTEND=noninteractive NEEDRESTART_SUSPEND=1
apt=(apt-get -q -o DPkg::Lock::Timeout=600)
# One unreachable source need not matter; the next step tells.
"${apt[@]}" update >"$log" 2>&1 || :
if ! "${apt[@]}" install -y --no-install-recommends --no-remove "${missing[@]}" >>"$log" 2>&1 9>&-; then
	tail -n 20 "$log" >&2
	die "could not install: ${missing[*]}"
fi
