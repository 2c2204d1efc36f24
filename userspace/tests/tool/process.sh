#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The file commands under signals, limits, terminals and other programs. These
# tests need GNU's utilities and util-linux.
# shellcheck source=userspace/tests/common.sh
. "$(dirname "$0")/../common.sh"
# shellcheck source=userspace/tests/tool/sample.sh
. "$(dirname "$0")/sample.sh"

test_tar_can_use_it()
{
	sample
	tar -I 'zdense compress' -cf a.tar.zd a
	rm a
	tar -I 'zdense compress' -xf a.tar.zd
	intact a
}

test_permissions_and_times_carry_over()
{
	local before

	sample
	chmod 640 a
	((EUID)) || chown 12:34 a
	touch -d '2001-02-03 04:05:06.789' a
	before=$(stat -c '%a %u %g %y' a)
	zdense compress --rm a
	zdense decompress a.zd
	same "$(stat -c '%a %u %g %y' a a.zd | uniq)" "$before"
	(umask 027; zdense compress -o piped <a)
	same "$(stat -c %a piped)" 640
}

test_write_errors_name_the_cause_and_leave_nothing()
{
	sample
	refuses 1 '/dev/full: No space left' zdense compress --rm a -o /dev/full
	refuses 1 'standard output: No space left' sh -c 'echo x | zdense compress >/dev/full'
	refuses 1 'standard output: No space left' sh -c 'zdense list >/dev/full'
	refuses 1 'a.zd: File too large' prlimit --fsize=200 zdense compress --rm a
	files a
	zdense compress --rm a
	refuses 1 'a: File too large' prlimit --fsize=168893 zdense decompress --rm a.zd
	files a.zd
}

test_closed_descriptors_do_no_harm()
{
	sample
	refuses 1 'standard output: is not open' sh -c 'zdense compress -c a >&-'
	refuses 1 'standard input: Bad file' sh -c 'zdense compress -o b <&-'
	zdense compress -v a <&- >&- 2>&-
	zdense test a.zd
	files a a.zd
}

test_a_name_for_a_descriptor_is_treated_like_standard_input()
{
	local name

	sample
	ln -s /proc/self/fd/0 stdin
	ln -s /proc/self/fd fd
	ln -s stdin indirect
	for name in stdin indirect fd/0 fd/3 /proc/thread-self/fd/3; do
		zdense compress --rm "$name" <a 3<a >out
		zdense decompress <out | cmp - a
		zdense compress --rm -f -o out "$name" <a 3<a
	done
	exec 4<a
	zdense compress --rm "/proc/$BASHPID/fd/4" | zdense decompress | cmp - a
	files a fd indirect out stdin
	printf 'first\nrest' >out
	same "$({ read -r && zdense compress stdin; } <out | zdense decompress)" rest
}

test_a_name_for_a_descriptor_is_treated_like_standard_output()
{
	echo new | zdense compress >a.zd
	echo old >log
	ln -s /proc/self/fd/7 seven
	zdense decompress --rm -o seven a.zd 7>>log
	same "$(xargs <log)" 'old new'
	refuses 1 'seven: is not open' zdense decompress -f -o seven a.zd
	[[ -L seven && -f a.zd ]]
}

test_a_link_is_compressed_but_never_removed()
{
	sample
	ln -s a link
	refuses 0 'link: kept, since --rm removes no link' zdense compress --rm link
	ln -s link.zd other.zd
	zdense decompress -q --rm other.zd
	cmp a other
	files a link link.zd other other.zd
}

is_sparse()
{
	cmp image "$1"
	(($(du -k "$1" | cut -f1) < 256)) || fail "$1 has no holes"
}

test_holes_are_restored()
{
	local size

	truncate -s 4194305 image
	echo data | dd of=image bs=1 seek=1000000 conv=notrunc status=none
	for size in 100 5000 64K; do
		zdense compress -fa csn2 -b $size image
		zdense decompress -f image.zd -o copy
		is_sparse copy
	done
	zdense decompress <image.zd >copy
	is_sparse copy
	zdense decompress -c image.zd image.zd >copy
	zdense decompress -c image.zd >>copy
	cat image image image | cmp - copy
	tr '\0' x <image >copy
	zdense decompress -c image.zd 1<>copy
	cmp image copy
	zdense decompress -f --no-sparse image.zd -o copy
	cmp image copy
}

test_holes_compress_as_their_zeros_do()
{
	local offset size

	truncate -s 3M image
	for offset in '' 65535 131072 1000000 1200000 0 3145727; do
		[[ ! $offset ]] || echo x | dd of=image bs=1 seek="$offset" conv=notrunc status=none
		for size in 1000 64K; do
			zdense compress -b $size < <(cat image) >piped.zd
			zdense compress -b $size -c image | cmp - piped.zd
		done
	done
	{ dd bs=70001 count=1 of=/dev/null status=none; zdense compress; } <image >rest.zd
	zdense decompress <rest.zd | cmp - <(tail -c +70002 image)
}

# bytes_read COMMAND...: a shell's count takes in that of its finished children.
bytes_read()
{
	bash -c '"$@" && sed -n "s/^rchar: //p" /proc/$$/io' bash "$@"
}

test_holes_are_not_read()
{
	echo data >image
	truncate -s 100M image
	echo data >>image
	truncate -s 200M image
	(($(bytes_read zdense compress image) < 1000000))
	zdense decompress -c image.zd | cmp - image
}

test_files_are_written_in_large_pieces()
{
	local writes

	seq 500000 | zdense compress >a.zd
	writes=$(bash -c 'zdense decompress a.zd && sed -n "s/^syscw: //p" /proc/$$/io')
	((writes > 0 && writes < 30))
}

has_partial()
{
	compgen -G 'zdense-partial-*' >/dev/null
}

# Starts a compression to "out" that waits for input on descriptor 3.
start_waiting()
{
	mkfifo fifo
	env "$1" zdense compress fifo -o out 2>"$scratch/message" &
	exec 3>fifo
	eventually has_partial
	rm fifo
}

test_interrupts_name_the_cause_and_leave_nothing()
{
	local signal status

	for signal in INT TERM HUP; do
		start_waiting --default-signal
		same "$(stat -c %a zdense-partial-*)" 600
		seq 30000 >&3
		kill -"$signal" $!
		wait $! || status=$?
		same "$(kill -l "$status")" "$signal"
		has "$scratch/message" "SIG$signal"
		files
	done
}

has_threads()
{
	grep -qE '^Threads:\s+[2-9]' "/proc/$1/status"
}

test_an_interrupt_among_threads_leaves_nothing()
{
	local status=0

	mkfifo fifo
	zdense compress -T4 fifo -o out 2>"$scratch/message" &
	exec 3>fifo
	seq 300000 >&3
	eventually has_threads $!
	kill $!
	wait $! || status=$?
	same "$(kill -l $status)" TERM
	files fifo
}

# Each signal either ends it as an interrupt does, or leaves it to finish.
test_no_signal_that_can_be_caught_leaves_a_partial_file()
{
	local name status

	ulimit -c 0
	for name in $(compgen -A signal SIG); do
		[[ $name != SIG@(KILL|STOP|JUNK*) ]] || continue
		start_waiting --default-signal
		kill -s "$name" $!
		status=0
		if [[ $name == SIG@(CHLD|CONT|TSTP|TTIN|TTOU|URG|WINCH|XFSZ) ]]; then
			kill -s CONT $!
			exec 3>&-
			wait $!
			zdense test out
			rm out
		else
			wait $! || status=$?
			same "SIG$(kill -l "$status")" "$name"
			[[ $name == SIGPIPE ]] || has "$scratch/message" '^zdense: .'
		fi
		files
	done
}

test_nohup_is_respected()
{
	start_waiting --ignore-signal=HUP
	kill -HUP $!
	exec 3>&-
	wait $!
	zdense test out
}

test_an_output_that_appears_meanwhile_is_kept()
{
	start_waiting --default-signal
	echo precious >out
	exec 3>&-
	wait $! && fail 'it succeeded'
	has "$scratch/message" 'out: already exists'
	same "$(cat out)" precious
	files out
}

test_an_input_that_changes_is_not_removed()
{
	sample
	# The report of -v comes before the removal, and blocks on a full pipe.
	mkfifo fifo
	exec 3<>fifo
	dd if=/dev/zero of=fifo oflag=nonblock bs=1 status=none 2>/dev/null || :
	zdense compress -v --rm a 2>fifo 3<&- &
	eventually test -e a.zd
	echo more >>a
	exec 4<fifo 3<&-
	tr -d '\0' <&4 >out
	wait $! && fail 'it succeeded'
	has out 'a: not removed: it changed'
	files a a.zd fifo out
}

test_a_reader_may_stop_early()
{
	seq 300000 | zdense compress -a csn2 >a.zd
	env --default-signal zdense decompress -c a.zd 2>out | head -n 1 ||
		same "$(kill -l "${PIPESTATUS[0]}")" PIPE
	same "$(cat out)" ''
}

on_terminal()
{
	script -qec "$1" /dev/null >&2
}

test_terminals_get_progress_but_no_compressed_data()
{
	local slow='(sleep 0.1; seq 30000; sleep 0.3; seq 30000)'

	echo hello >a
	refuses 1 'standard output: is a terminal' on_terminal 'zdense compress -c a'
	refuses 1 'standard input: is a terminal' on_terminal 'zdense decompress'
	on_terminal 'zdense compress -cf a' 2>out
	has out ZDN
	on_terminal 'zdense compress a && zdense decompress -c a.zd' 2>out
	has out '^hello'
	on_terminal "$slow | zdense compress -o b" 2>out
	has out $'\rread [0-9]+ KiB.*\r +\r$'
	on_terminal "$slow | zdense compress -q -o c" 2>out
	same "$(cat out)" ''
}

test_memory_does_not_grow_with_the_input()
{
	local size=$((48 << 20)) capped=(prlimit --data=$((8 << 20)))

	same "$(head -c $size /dev/zero | "${capped[@]}" zdense compress -a csn2 |
		"${capped[@]}" zdense decompress | wc -c)" $size
	seq 2000000 >a
	"${capped[@]}" zdense compress -T64 -c a | "${capped[@]}" zdense decompress -T64 | cmp - a
}

run_tests "$@"
