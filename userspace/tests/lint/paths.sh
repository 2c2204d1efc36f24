#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: paths.sh KERNEL_SOURCE FILE...
#
# From the top of the source, print each path into it that a FILE names and that
# does not exist, and each relative link of a Markdown FILE that leads nowhere.
set -euo pipefail

kernel=$1
shift

# A path starts a word, or follows a variable that holds the top of the source.
# A file that a page tells its reader to write is not meant to exist.
# shellcheck disable=SC2016 # a regular expression
start='(?<![\w./<$)}-]|Write ``|Create ``)|\$top(_dir)?"?/'
path="($start)\\K(module|userspace|kunit|Documentation)/[\\w./*%\${<-]*"

exists()
{
	local name=$1

	# Where a variable or a placeholder such as NAME follows, the folder must exist.
	[[ ! $name =~ ^([^%\$\{\<]*/)[^/]*[%\$\{\<] ]] || name=${BASH_REMATCH[1]}
	[[ ! $name =~ ^(.*/)[A-Z]{4,}([./_]|$) || -e $name ]] || name=${BASH_REMATCH[1]}
	# A full stop ends a sentence, or starts .[ch]; an object stands for its source.
	name=${name%.}
	name=${name/%.o/.c}
	compgen -G "${name%/}" >/dev/null || [[ -e ${name%.}.c ]] ||
		[[ $name == Documentation/*/* && -e $kernel/$name ]]
}

{ grep -HInoP "$path" -- "$@" || (($? == 1)); } | while IFS=: read -r file line name; do
	exists "$name" || echo "$file:$line: there is no $name"
done

for file; do
	[[ $file == *.md ]] || continue
	{ grep -noP '(\]\(|^\[[^]]+\]: +)\K(?!\w+:)[^)#\s]+' "$file" || (($? == 1)); } |
		while IFS=: read -r line name; do
			[[ -e $(dirname "$file")/$name ]] || echo "$file:$line: the link to $name leads nowhere"
		done
done
