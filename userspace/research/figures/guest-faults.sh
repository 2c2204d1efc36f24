#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: guest-faults.sh ALGORITHM FILE
#
# In a guest: swap the file's pages out and in, and print what swap-pages does.
set -eu
# shellcheck source=userspace/research/figures/guest-swap.sh
. "$(dirname "$0")/guest-swap.sh"

swap_with "$1" 64M
./swap-pages "$2"
