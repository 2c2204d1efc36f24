#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: need-debian.sh [TARGET...]
# Fail, with advice on how to make the TARGETs, unless this is a system whose
# packages and kernels the scripts know. OS_RELEASE replaces /etc/os-release.

file=${OS_RELEASE:-/etc/os-release}
ID='' VERSION_ID='' PRETTY_NAME='an unknown system'
# shellcheck source=/dev/null
[ ! -r "$file" ] || . "$file"
# A 64-bit kernel may run a 32-bit Debian, so ask dpkg first.
machine=$(dpkg --print-architecture 2>/dev/null || uname -m)

case $ID:$VERSION_ID:$machine in
debian:1[23]:amd64) exit 0 ;;
esac

cat >&2 <<END
This needs the packages of Debian 12 or 13 on x86-64, and this is
$PRETTY_NAME on $machine. "make" and "make check" work on any Linux.
For the rest, use a Debian container, with podman or docker:

  podman run --rm -it -v "\$PWD:/src" -w /src -v zdense-cache:/root/.cache debian:13 \\
    sh -c 'apt-get update && apt-get install -y make && make BUILD=build/debian ${*:-test}'
END
case $(uname -m) in
x86_64) ;;
*) printf '\n%s\n' 'Run the container on an x86-64 machine, real or virtual.' >&2 ;;
esac
exit 1
