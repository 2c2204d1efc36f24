#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: make-corpus.sh BUILD CORPUS PART...
#
# Make each file of these parts that the directory CORPUS lacks, with the programs
# in the directory BUILD. See Documentation/internals/benchmark.rst.
#
#   train       the training programs
#   train-i386  their 32-bit builds
#   train-data  the kinds of the data set, from another seed
#   dict        zstd's dictionary, from the training programs
#   measure     the measuring programs, their 32-bit builds, and the seeded sets
#   arm64       their arm64 builds, on 4 and 16 KiB pages, and the sets made from those
#   held-out    the held-out programs
#   machines    the whole machines to tune on
#   machines-held-out   the other whole machines
set -euo pipefail

here=$(dirname "$(realpath "$0")")
build=$(realpath "$1")
tools=$build/corpus
mkdir -p "$2"
corpus=$(realpath "$2")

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
		"$tools/$2" "$kind" "${@:3}" >"$corpus/$1/$kind.$$"
		mv "$corpus/$1/$kind".{$$,pages}
	done
}

# unpack ROOT: print the path of the root that has the packages in packages-ROOT.
unpack()
{
	local packages arch=$1

	read -ra packages < <(grep -v '^#' "$here/packages-$1" | xargs)
	case $1 in
	held-out | desktop) arch=amd64 ;;
	esac
	"$here/unpack-root.sh" "corpus-$1" "$arch" "${packages[@]}" </dev/null
}

# capture ROOT SET NAME PROCESSES [KERNEL]: on the host, or in a guest with KERNEL.
capture()
{
	local root how=("$here/capture.sh") sampler=$tools/sample-pages divisor=1

	missing "$2" "$3" || return 0
	[ $# = 4 ] || how=("$here/capture-in-guest.sh" "$5")
	[ "$1" != arm64 ] || sampler=$build/aarch64-linux-gnu/corpus/sample-pages divisor=4
	root=$(unpack "$1")
	"${how[@]}" "$sampler" "$root" "$3" "$4" "$file" $divisor </dev/null
}

# programs SET: each one's name, whether it is ported, and its processes.
programs()
{
	awk -v set="$1" '/^[a-z]/ && $2 == set { print $1, $3, $4 }' "$here/programs"
}

part_train_data()
{
	seeded train-data data-pages 150 2
}

part_train()
{
	programs train | while read -r name _ processes; do
		capture amd64 train "$name" "$processes"
	done
}

part_train_i386()
{
	programs train | while read -r name ported processes; do
		[ "$ported" = no ] || capture i386 train-i386 "$name" "$processes" 6.1
	done
}

# Of zstd's default size, 110 KiB. It holds pieces of the captured pages.
part_dict()
{
	local dictionary=$corpus/zstd.dictionary

	[ ! -e "$dictionary" ] || return 0
	part_train
	echo "corpus: zstd's dictionary"
	"$here/../../tests/guest/install-packages.sh" zstd
	zstd -qf --train -B4096 "$corpus"/train/*.pages -o "$dictionary.part"
	mv "$dictionary.part" "$dictionary"
}

part_measure()
{
	seeded integers integer-pages 500
	seeded hard hard-pages 200
	seeded data data-pages 200
	programs measure | while read -r name ported processes; do
		capture amd64 measure "$name" "$processes"
		[ "$ported" = yes ] || continue
		generate x86-64 "$name" cat "$corpus/measure/$name.pages"
		capture i386 i386 "$name" "$processes" 6.1
	done
}

part_arm64()
{
	local tags

	programs measure | while read -r name ported processes; do
		[ "$ported" = yes ] || continue
		capture arm64 arm64-4k "$name" "$processes" 6.12-arm64
		capture arm64 arm64-16k "$name" "$processes" 6.12-arm64-16k
		for tags in tagged mte; do
			generate "arm64-$tags" "$name" "$tools/tag-pointers" $tags <"$corpus/arm64-4k/$name.pages"
		done
	done
}

part_held_out()
{
	programs held-out | while read -r name _ processes; do
		capture held-out held-out "$name" "$processes"
	done
}

# machines SET
machines()
{
	local name set root processes

	while read -r name set root processes; do
		if [ "$set" = "$1" ] && missing "$set" "$name"; then
			root=$(unpack "$root")
			"$here/capture.sh" "$tools/machine-pages" "$root" "$set-$name" "$processes" "$file" </dev/null
		fi
	done < <(grep '^[a-z]' "$here/machines")
}

part_machines()
{
	machines machines
}

part_machines_held_out()
{
	machines machines-held-out
}

if [ "$(uname -m)" != x86_64 ]; then
	echo "corpus: the recipe runs x86-64 and i386 programs, and this is $(uname -m)" >&2
	exit 1
fi

"$here/../../tests/guest/install-packages.sh" procps
for part in "${@:3}"; do
	"part_${part//-/_}"
done
