# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# File-like pages, as in tmpfs or a program's buffers. These print their data.

# Print about BYTES from the files, a share of each, so that none dominates.
share()
{
	local each=$(($1 / ($# - 1) + 16384)) file

	shift
	for file in "$@"; do
		[ -e "$file" ]
		[ -d "$file" ] || zcat --force "$file" | head -c "$each"
	done
}

run_files_prose()
{
	share 3000000 /usr/share/dictd/gcide.dict.dz
	share 2000000 /usr/share/games/fortunes/[d-r]*.u8
	share 3000000 /usr/share/doc/python3/html/_sources/{howto,tutorial,reference,whatsnew}/*
	share 2000000 /usr/share/vim/vim*/doc/*.txt
}

run_files_source()
{
	share 2000000 /usr/include/c++/*/bits/*.tcc
	share 2000000 /usr/include/linux/[a-i]*.h
	share 2000000 /usr/lib/python3*/*.py
	share 1000000 /usr/share/nodejs/acorn*/dist/*.js
	share 1000000 /usr/share/cargo/registry/regex-syntax-*/src/{ast,hir}/*.rs
	share 1000000 /usr/share/postgresql/*/*.sql
}

run_files_markup()
{
	share 3000000 /usr/share/doc/python3/html/library/[a-f]*.html
	share 2000000 /usr/share/xml/iso-codes/iso_{639-3,3166-2}.xml
	share 2000000 /usr/share/iso-codes/json/iso_*.json
	share 1000000 /usr/share/ieee-data/oui.csv
	share 1000000 /usr/share/unicode/{UnicodeData,NamesList}.txt
}

run_files_scripts()
{
	share 2500000 /usr/share/games/fortunes/ru/*.u8
	share 2000000 /usr/share/games/fortunes/{chinese,tang300}
	share 1000000 /usr/share/man/ja/man[57]/*
	share 1000000 /usr/share/vim/vim*/tutor/tutor.*.utf-8
}

run_files_executables()
{
	cat /usr/bin/{python3,vim.basic,redis-server,bash,php[0-9]*} /usr/lib/postgresql/*/bin/postgres \
		/usr/lib/*/{libc.so.6,libstdc++.so.6} /usr/lib/R/lib/libR.so
}

run_files_documents()
{
	share 2000000 /usr/share/dictd/{foldoc,jargon}.dict.dz
	share 1000000 /usr/share/perl/5.*.*/pod/perl[f-o]*.pod
	share 1500000 /usr/lib/go/src/{net/http,go/types}/[a-m]*.go
	share 1500000 /usr/share/doc/postgresql-doc-*/html/sql-c*.html
	share 1000000 /usr/share/debian-reference/*.txt.gz
	share 500000 /usr/share/man/uk/man5/*
}

run_files_libraries()
{
	cat /usr/bin/{perl,emacs-nox,sqlite3,gofmt} /usr/sbin/mariadbd /usr/lib/*/{libruby-*.so.?.?,libtcl8.6.so}
}
