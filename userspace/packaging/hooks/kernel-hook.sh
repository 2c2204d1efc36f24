#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: kernel-hook [KERNEL]
# Debian runs this for a new kernel and for its headers, and the hooks of other
# systems lead here. Nothing that happens may keep a kernel from being installed.

[ ! -e /etc/dkms/no-autoinstall ] || exit 0

# debconf may be listening on standard output.
exec >&2 </dev/null

# On Arch, DKMS's hook unregisters a module along with the last kernel that had it.
@SBINDIR@/zdense-modules add && @SBINDIR@/zdense-modules refresh ${1:+"$1"}
exit 0
