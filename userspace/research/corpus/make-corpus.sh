#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: make-corpus.sh TOOLS CORPUS all|measure
#
# Make each file that the directory CORPUS lacks, with the programs in TOOLS.
# "measure" leaves out the training sets. See Documentation/user/benchmark.rst.
set -euo pipefail

here=$(dirname "$(realpath "$0")")
tools=$(realpath "$1")
mkdir -p "$2"
corpus=$(realpath "$2")
wanted=$3

# missing SET NAME: sets $file, and says so if it has yet to be made.
missing()
{
	file=$corpus/$1/$2.pages
	[ ! -e "$file" ] || return 1
	echo "corpus: $1/$2"
	mkdir -p "$corpus/$1"
}

# generate SET NAME COMMAND...
generate()
{
	missing "$1" "$2" || return 0
	"${@:3}" >"$file.part"
	mv "$file.part" "$file"
}

# seeded SET GENERATOR COUNT: made afresh, which is quick, so never out of date.
seeded()
{
	local kind

	mkdir -p "$corpus/$1"
	for kind in $("$tools/$2" --list); do
		"$tools/$2" "$kind" "$3" >"$corpus/$1/$kind.$$"
		mv "$corpus/$1/$kind".{$$,pages}
	done
}

# capture ARCH SET NAME PROCESSES [OUTPUT_16K]
capture()
{
	local packages root how=capture.sh

	missing "$2" "$3" || return 0
	read -ra packages < <(grep -v '^#' "$here/packages-$1" | xargs)
	root=$("$here/unpack-root.sh" "corpus-$1" "$1" "${packages[@]}" </dev/null)
	if [ "$1" = i386 ]; then
		make -s -C "$here/../../.." guest-6.1 </dev/null
		how=capture-in-guest.sh
	fi
	"$here/$how" "$tools/sample-pages" "$root" "$3" "$4" "$file" "${5:-}" </dev/null
}

if [ "$(uname -m)" != x86_64 ]; then
	echo "corpus: the recipe runs x86-64 and i386 programs, and this is $(uname -m)" >&2
	exit 1
fi

"$here/../../tests/guest/install-packages.sh" procps

seeded integers integer-pages 500
seeded hard hard-pages 200
seeded data data-pages 200

while read -r name set ported processes; do
	if [ "$set" = train ]; then
		[ "$wanted" = all ] || continue
		capture amd64 train "$name" "$processes"
		[ "$ported" = no ] || capture i386 train-i386 "$name" "$processes"
		continue
	fi
	capture amd64 measure "$name" "$processes" "$corpus/16k/$name.pages"
	[ "$ported" = yes ] || continue
	original=$corpus/measure/$name.pages
	generate x86-64 "$name" cat "$original"
	for layout in arm64 arm64-39bit tagged mte; do
		generate "$layout" "$name" "$tools/rewrite-pointers" "$layout" <"$original"
	done
	capture i386 i386 "$name" "$processes"
done < <(grep '^[a-z]' "$here/programs")
