#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# paths.sh on a small tree. Its names are in variables, or paths.sh would read them here.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

code=module
manual=Documentation

# findings FILE LINE...: what paths.sh says of a FILE that has these lines.
findings()
{
	mkdir -p $code/lib "kernel/$manual/mm"
	touch $code/lib/a.c "kernel/$manual/mm/zswap.rst"
	printf '%s\n' "${@:2}" >"$1"
	"$test_dir/lint/paths.sh" kernel "$1"
}

test_paths_that_exist_or_are_not_ours_pass()
{
	findings page "See $code/lib/a.c." "$code/lib/*.c $code/lib/a.o $code/lib/NAME/b.c" \
		"$code/lib/\$name.c $code/lib/%.c /sys/$code/zram #include <$code/test.h>" \
		"$manual/mm/zswap.rst" "Write \`\`$code/lib/new.c\`\`" >out
	lacks out .
}

test_each_stale_path_is_named()
{
	local name

	for name in lib/b.c old/ 'lib/*.h' lib/b.o old/NAME.c old/%.c; do
		same "$(findings page '' "in \`\`$code/$name\`\`")" "page:2: there is no $code/$name"
	done
	same "$(findings script "\"\$top_dir/$code/b.sh\"")" "script:1: there is no $code/b.sh"
	same "$(findings page "$manual/gone.rst")" "page:1: there is no $manual/gone.rst"
}

test_only_a_link_to_a_missing_file_is_named()
{
	same "$(findings page.md "[a]($code/lib/a.c#L1) [b](#top) [c](mailto:x) ![d](gone.svg)")" \
		'page.md:1: the link to gone.svg leads nowhere'
}

run_tests "$@"
