#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: make-corpus.sh TOOLS CORPUS
#
# Make each file that the directory CORPUS lacks, with the programs in TOOLS.
# See Documentation/benchmark.rst for the sets.
set -euo pipefail

here=$(dirname "$(realpath "$0")")
tools=$(realpath "$1")
mkdir -p "$2"
corpus=$(realpath "$2")
declare -A unpacked

# missing SET NAME: sets $file, and says so if it has yet to be made.
missing() {
	file=$corpus/$1/$2.pages
	[ ! -e "$file" ] || return 1
	echo "corpus: $1/$2"
	mkdir -p "$corpus/$1"
}

# generate SET NAME COMMAND...
generate() {
	missing "$1" "$2" || return 0
	"${@:3}" >"$file.part"
	mv "$file.part" "$file"
}

# capture ARCH SET NAME PROCESSES [OUTPUT_16K]
capture() {
	local packages

	missing "$2" "$3" || return 0
	if [ -z "${unpacked[$1]:-}" ]; then
		read -ra packages < <(grep -v '^#' "$here/packages-$1" | xargs)
		"$here/unpack-root.sh" "$corpus/$1-packages" "$1" "${packages[@]}" </dev/null
		unpacked[$1]=yes
	fi
	"$here/capture.sh" "$tools/sample-pages" "$corpus/$1-packages/root" "$3" "$4" "$file" "${5:-}"
}

if [ "$(uname -m)" != x86_64 ]; then
	echo "corpus: the recipe runs x86-64 and i386 programs, and this is $(uname -m)" >&2
	exit 1
fi

for kind in small-range readings waveform timestamps; do
	generate integers "$kind" "$tools/integer-pages" "$kind" 500
done

while read -r name set ported processes; do
	if [ "$set" = train ]; then
		capture amd64 train "$name" "$processes"
		[ "$ported" = no ] || capture i386 train-i386 "$name" "$processes"
		continue
	fi
	capture amd64 measure "$name" "$processes" "$corpus/16k/$name.pages"
	[ "$ported" = yes ] || continue
	capture i386 i386 "$name" "$processes"
	original=$corpus/measure/$name.pages
	generate x86-64 "$name" cat "$original"
	for layout in arm64 arm64-39bit tagged mte; do
		generate "$layout" "$name" "$tools/rewrite-pointers" "$layout" <"$original"
	done
done < <(grep '^[a-z]' "$here/programs")
