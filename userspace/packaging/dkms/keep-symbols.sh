#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: keep-symbols DIR
# The zram driver links against zdense.ko. Recent DKMS keeps the list of symbols
# beside the modules in DIR by itself; Debian 12's does not.
[ ! -d "$1" ] || cp Module.symvers "$1"
