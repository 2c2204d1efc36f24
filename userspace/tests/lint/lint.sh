#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: lint.sh CHECK [FILE...]
# Run one check of "make lint", as TAP. FILEs narrow those that go file by file.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"
# shellcheck source=userspace/tests/tap.sh
. "$top_dir/userspace/tests/tap.sh"

cd "$top_dir"
check=${1-}
only=("${@:2}")
build=${BUILD:-build}/lint
kernel=$("$guest_dir/fetch-kernel.sh" 6.12)
unset MAKEFLAGS

# sources PATTERN: the project's files whose paths match, each ending in a NUL.
sources()
{
	# In a container, the checkout may belong to another user.
	git -c safe.directory="$top_dir" ls-files -zco --exclude-standard -- "${only[@]}" | grep -zP "$1" || :
}

# checkpatch PATTERN IGNORED: see .checkpatch.conf too. Programs that write source
# files hold a second SPDX tag.
checkpatch()
{
	sources "$1" | xargs -0r -n8 -P"$(nproc)" "$kernel/source/scripts/checkpatch.pl" \
		--file --quiet --terse --no-summary --ignore "$2" 2>&1 | grep -v 'Misplaced SPDX' || :
}

check_checkpatch()
{
	# Userspace lacks the helpers and habits that these recommend.
	local kernel_only=PREFER_KERNEL_TYPES,STRCPY,STRNCPY,ARRAY_SIZE,SSCANF_TO_KSTRTO,NAKED_SSCANF
	kernel_only+=,VOLATILE,EXPORT_SYMBOL,SYMBOLIC_PERMS,STATIC_CONST_CHAR_ARRAY
	# The library is built for both, so it spells out some attributes.
	local both=PREFER_DEFINED_ATTRIBUTE_MACRO

	# It would take minutes over the generated tables.
	checkpatch '^(include|kunit(?!/golden/sets/)|module)/(?!.*_tables\.c$).*\.[ch]$' "$both"
	checkpatch '^(userspace)/.*\.[ch]$' "$both,$kernel_only"
}

# Every warning that the kernel's build has, sparse, and the limit on the stack.
check_kernel_build()
{
	rm -rf "$build/kernel"
	make -s -j"$(nproc)" zram KDIR="$kernel/build" KSRC="$kernel/source" \
		MODULE_DIR="$build/kernel" ZRAM_DIR="$build/kernel/zram" CONFIG_DEBUG_INFO_BTF_MODULES= \
		W=1 C=1 ZDENSE_CFLAGS='-Werror -Wframe-larger-than=512' 2>&1 |
		{ grep -vE "^(\./)?($kernel|.*/zram/(zram_drv|zcomp|backend_[^z]|backend_zstd))" || :; }
}

check_warnings()
{
	make -s -j"$(nproc)" BUILD="$build/userspace" CFLAGS='-O2 -Werror' programs
}

# Versions differ in their verdicts, and Debian 12 and 13 both have this one.
check_clang_format()
{
	sources '\.[ch]$' | xargs -0r clang-format-19 --dry-run -Werror
}

check_shellcheck()
{
	local file

	sources . | while IFS= read -rd '' file; do
		if [[ $file == *.sh ]] || head -c 64 "$file" | grep -qaE '^#!.*\b(ba)?sh\b'; then
			printf '%s\0' "$file"
		fi
	done | xargs -0r shellcheck -x -f gcc
}

check_python()
{
	sources '\.py$' | xargs -0r /usr/bin/python3 -m flake8 --max-line-length=100
	sources '\.py$' | MYPYPATH=userspace/research/figures \
		xargs -0r -n1 /usr/bin/python3 -m mypy --strict --no-error-summary --cache-dir="$build/mypy"
}

check_kernel_doc()
{
	sources '\.[ch]$' | xargs -0r "$kernel/source/scripts/kernel-doc" -none -Wreturn
}

check_documentation()
{
	make -s html BUILD="$build"
}

check_layers()
{
	userspace/tests/lint/layers.sh
}

check_paths()
{
	sources . | xargs -0r userspace/tests/lint/paths.sh "$kernel/source"
}

[[ $(type -t "check_${check//-/_}") ]] || die "unknown check '$check'"
for file in "${only[@]}"; do
	[[ $(git -c safe.directory="$top_dir" ls-files -co --exclude-standard -- "$file") ]] ||
		die "$file: no such file in the source"
done
# A check that has anything to say has failed.
if ! findings=$("check_${check//-/_}" 2>&1) || [[ $findings ]]; then
	tap_comment <<<"$findings"
	tap_result 1 "$check"
else
	tap_result 0 "$check"
fi
tap_done
