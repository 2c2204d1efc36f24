#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# kernel-install runs this after DKMS's own plugin, and before it makes the
# initramfs. DKMS's plugin removes the modules of a kernel that goes.

[ "$1" != add ] || exec @PREFIX@/lib/zdense/kernel-hook "$2"
