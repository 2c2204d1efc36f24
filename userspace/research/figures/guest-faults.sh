#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: guest-faults.sh ALGORITHM...
#
# In a guest: swap the file "pages" out and in. Each line printed has an algorithm,
# and what swap-pages prints. They take turns, to share any drift.
set -eu
# shellcheck source=userspace/research/figures/guest-swap.sh
. "$(dirname "$0")/guest-swap.sh"

for _ in 1 2 3 4 5 6 7; do
	for algorithm; do
		swap_with "$algorithm" 64M
		printf '%s ' "$algorithm"
		./swap-pages pages
	done
	# zram calls no algorithm for these.
	printf 'same-filled '
	./swap-pages zeros
done
