# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Builds release 1.0.0 in the cache, and sets "old" to that directory:
#
#   source   its source, and in source/build its two Debian packages
#   usr      what those install: the tool, the library and the two headers
# shellcheck source=userspace/tests/packaging/scratch-root.sh
. "$(dirname "${BASH_SOURCE[0]}")/../packaging/scratch-root.sh"

first_commit=e7007d8

build_first_release()
{
	local git=(git -c safe.directory="$top_dir" -C "$top_dir")

	if [[ ${FIRST_RELEASE-} ]]; then
		grep -qs 'ZDENSE_VERSION "1.0.0"' "$FIRST_RELEASE/include/zdense.h" ||
			die "FIRST_RELEASE=$FIRST_RELEASE is not the source of release 1.0.0"
		cp -rT "$FIRST_RELEASE" "$1/source"
	elif "${git[@]}" cat-file -e "$first_commit^{commit}" 2>/dev/null; then
		mkdir "$1/source"
		"${git[@]}" archive $first_commit | tar -x -C "$1/source"
	else
		die "this test builds release 1.0.0, commit $first_commit, which is not in this tree's" \
			"history; run it in a full clone, or set FIRST_RELEASE to that release's source"
	fi
	env -u MAKEFLAGS -u BUILD make -C "$1/source" deb >"$1/log" 2>&1 || die "$(tail -n 30 "$1/log")"
	dpkg-deb -x "$1"/source/build/zdense_*.deb "$1"
}

cached first-release build_first_release
# shellcheck disable=SC2034 # for the tests
old=$cache/first-release

# all_remain OLD NEW: the file OLD has lines, and each of them is in NEW too.
all_remain()
{
	sort -u "$1" >before
	has before .
	same "$(sort -u "$2" | comm -23 before -)" ''
}
