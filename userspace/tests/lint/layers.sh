#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: layers.sh [TREE]
# Check that includes point one way, and that only module/lib/arch knows the
# processor. Print each fault, and fail if there is one.
set -euo pipefail
cd "${1:-$(dirname "$0")/../../..}"
export LC_ALL=C

# A row names a folder or a file, and what it may include besides itself. A path
# belongs to the longest row that it starts with, so a folder does not stand for
# those below it that have rows; "folder/*" does.
layers()
{
	local lib=module/lib page=module/lib/page tool=userspace/tool
	local base="$lib/platform.h $lib/arch/arch.h $lib/common/"
	local codec="$base $lib/codec.h $lib/options.h"
	local second=userspace/tests/reference
	local command="$tool/common/ $tool/engine/ $tool/pages/"

	cat <<-EOF
		include/
		module/compat.h
		$lib/platform.h		module/compat.h
		$lib/arch/ported.h	$lib/platform.h
		$lib/arch/arch.h	$lib/platform.h $lib/arch/*
		$lib/common/		$base
		$lib/codec_list.h
		$lib/codec.h		$lib/platform.h $lib/codec_list.h
		$lib/options.h		$lib/codec.h
		$lib/block_header.h	$lib/codec.h
		$lib/verify.h		$lib/codec.h
		$lib/bwt/		$codec
		$lib/csn2/		$codec
		$page/model/		$codec
		$page/fast/		$codec $page/model/
		$page/rans/		$codec $page/model/
		$page/mixer/		$codec $page/model/
		$page/columns/		$codec $page/model/ $page/rans/
		$page/pack/		$codec $page/* $lib/csn2/
		$page/			$codec $page/* $lib/bwt/ $lib/csn2/
		$lib/			$codec $lib/codec_list.h $lib/block_header.h $lib/verify.h
		module/core/		$lib/verify.h module/compat.h $lib/platform.h $lib/codec.h $lib/codec_list.h
		module/extra/		module/core/ $lib/codec_list.h
		module/ioctl/		module/core/ module/compat.h $lib/codec_list.h
		module/store/		$lib/platform.h module/store/store.h
		module/swap/		module/store/store.h module/core/ $lib/codec_list.h
		module/store/store.h	module/store/
		module/zram/
		kunit/			$lib/* module/core/ module/store/*
		userspace/lib/
		userspace/store/	module/store/store.h
		$tool/common/
		$tool/engine/		$tool/common/
		$tool/pages/		$tool/common/
		$tool/bench/		$command $lib/block_header.h
		$tool/estimate/		$command userspace/store/
		$tool/enable/		$tool/common/ $tool/status/
		$tool/main.c		$tool/common/
		userspace/tests/	$lib/* module/core/ module/store/* module/swap/ kunit/ $tool/* $second/*
		$second/
		$second/test/		module/core/ kunit/ userspace/tests/ $second/
		userspace/research/	$lib/* module/core/ module/store/* kunit/ $tool/* userspace/store/
	EOF
	# Each port, extra algorithm and command has a row, so none sees another.
	printf "%s $codec $lib/bwt/ $lib/csn2/ $page/*\n" "$lib"/arch/*/
	printf "%s $codec $lib/bwt/\n" "$lib"/extra/*/
	printf "%s $command\n" "$tool"/*/
}

search()
{
	grep -rn --include='*.[ch]' --exclude='*.mod.c' "$@" || (($? == 1))
}

check_includes()
{
	search -E '^\s*#\s*include\s*"' include module kunit userspace | awk '
		function layer_of(path,    row, best) {
			for (row in allowed)
				if (index(path, row) == 1 && length(row) > length(best))
					best = row
			return best
		}
		function permits(from, to,    rows, i) {
			split(from " " allowed[from], rows)
			for (i in rows)
				if (rows[i] == to || (sub(/\*$/, "", rows[i]) && index(to, rows[i]) == 1))
					return 1
			return 0
		}
		FNR == NR {
			row = $1
			$1 = ""
			if (!(row in allowed))
				allowed[row] = $0
			next
		}
		{
			split($0, place, ":")
			split($0, quoted, "\"")
			target = place[1]
			sub(/[^\/]*$/, quoted[2], target)
			while (sub(/[^\/.]+\/\.\.\//, "", target))
				continue
			from = layer_of(place[1])
			if (!from)
				print place[1] ":" place[2] ": no layer in layers.sh holds this file"
			else if (!permits(from, layer_of(target)))
				print place[1] ":" place[2] ": " from " may not include " target
		}' <(layers) -
}

# Through a port's header, an algorithm must not come to see another.
check_port_headers()
{
	local header

	sed -n 's/^#include "\([^.].*\/.*\)"/\1/p' module/lib/arch/arch.h | while read -r header; do
		search -HP '^#include "(?!\.\./\.\./platform\.h")' "module/lib/arch/$header" |
			sed 's/:#.*/: what arch.h includes may include only platform.h/'
	done
}

check_processor_names()
{
	local names='__builtin_(ia32|cpu|neon|aarch64|arm)|\b_*asm_*\s*(volatile|goto|inline|\()'

	names+='|__(vector_size|target)__|kernel_(fpu|neon)_|<asm/(?!unaligned)'
	names+='|(?i:(?<![a-z])(avx|sse\d|bmi\d?|neon|x86|arm64|aarch64|[lt]zcnt|popcnt)(?![a-z]))'
	search -oP --exclude-dir=arch "$names" module |
		sed 's/:\([^:]*\)$/: "\1" belongs in module\/lib\/arch/'
}

# A misspelt offer would leave the scalar code running, and no test would fail.
check_offers()
{
	local file line name

	search -oP '^#define zd_vector_\K\w+(?=\s+(ZD_PORTED|\\))' module/lib/arch |
		while IFS=: read -r file line name; do
			grep -rqzP "ZD_DISPATCH\([^,]*,\s*$name," module/lib ||
				echo "$file:$line: no ZD_DISPATCH() calls $name"
		done
}

shopt -s inherit_errexit
findings=$(
	check_includes
	check_port_headers
	check_processor_names
	check_offers
)
if [[ $findings ]]; then
	echo "$findings"
	exit 1
fi
