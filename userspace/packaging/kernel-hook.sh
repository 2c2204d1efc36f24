#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Debian runs this for a new kernel, and for its headers.
# Nothing that happens here may keep the kernel from being installed.

# debconf may be listening on standard output.
[ -e /etc/dkms/no-autoinstall ] || @PREFIX@/sbin/zdense-modules build "$1" >&2 </dev/null
exit 0
