#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# add.sh and check.sh, on a small tree with a stand-in for the chooser.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"

golden=userspace/tests/golden
sets=kunit/golden/sets
lib=module/lib

# add STREAM ALGORITHM...: the chooser prints STREAM.
add()
{
	printf '#!/bin/sh\necho "/* A set */ %s"\n' "$1" >chooser
	chmod +x chooser
	$golden/add.sh chooser "${@:2}"
}

small_tree()
{
	mkdir -p $golden $sets $lib
	cp "$top_dir/$golden"/{add,check,common}.sh $golden
	cp "$test_dir/tap.sh" $golden/..
	: >$golden/sums
	echo 'ZD_CODEC(zd_old_codec, "old")' >$lib/codec_list.h
	echo 'const u8 a[2] = { 1, 2 };' | tee $lib/a_tables.c >$lib/classifier_tables.c
	add '{ 1 },' old old-too
	quietly $golden/check.sh
}

# check_fails PATTERN: with one failure, whose name matches.
check_fails()
{
	$golden/check.sh >out && return 1
	has out "^not ok .*$1"
	same "$(grep -c '^not ok' out)" 1
}

test_only_a_value_that_a_decoder_reads_counts()
{
	small_tree
	printf '/* Two */\nconst u8 a[TWO] = {\n\t1, 2\n};\n' >$lib/a_tables.c
	sed -i s/1/3/ $lib/classifier_tables.c
	quietly $golden/check.sh
	sed -i s/1/3/ $lib/a_tables.c
	check_fails a_tables.c
}

test_a_table_without_a_sum_is_noticed()
{
	small_tree
	cp $lib/{a,b}_tables.c
	check_fails 'has a sum'
}

test_a_set_that_is_not_included_is_noticed()
{
	small_tree
	sed -i /old-too/d $sets/../streams.h
	check_fails streams.h
}

test_a_set_is_added_only_if_it_has_a_stream()
{
	small_tree
	add '' old
	add '{ 2 },' old
	same "$(cd $sets && echo *)" 'old-too.1.h old.1.h old.2.h'
	quietly $golden/check.sh
}

test_replacing_a_set_renews_no_other_sum()
{
	small_tree
	add '{ 2 },' old
	sed -i s/1/3/ $sets/old-too.1.h
	REPLACE=1 add '{ 3 },' old
	same "$(cd $sets && echo *)" 'old-too.1.h old.1.h'
	check_fails old-too.1.h
}

test_an_algorithm_needs_a_set()
{
	small_tree
	echo 'ZD_EXTRA_CODEC(zd_new_codec, "new")' >>$lib/codec_list.h
	check_fails 'each algorithm has a set'
	add '{ 2 },' new
	quietly $golden/check.sh
}

run_tests "$@"
