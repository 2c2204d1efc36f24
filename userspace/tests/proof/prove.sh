#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: prove.sh [TEST...]
# The proof of Documentation/internals/proof.rst, as TAP. Each test works on a copy
# of the source, and leaves Frama-C's output in the build's logs/prove.
set -euo pipefail
# shellcheck source=userspace/tests/guest/common.sh
. "$(dirname "$0")/../guest/common.sh"
# shellcheck source=userspace/tests/tap.sh
. "$top_dir/userspace/tests/tap.sh"
# shellcheck source=userspace/tests/proof/get-frama-c.sh
. "$top_dir/userspace/tests/proof/get-frama-c.sh"
# shellcheck source=userspace/tests/proof/analyse.sh
. "$top_dir/userspace/tests/proof/analyse.sh"

build=$(realpath -m "${BUILD:-$top_dir/build}")
scratch_size=$build/scratch-size
logs=$build/logs/prove
[[ -x $scratch_size ]] || die "$scratch_size is missing; run make prove"
mkdir -p "$logs"
get_frama_c "$logs"

copy_source()
{
	tar -cC "$top_dir" include module/lib userspace/lib "$proof" | tar -x
	ln -s "$logs/${FUNCNAME[1]#test_}.log" log
}

# raises ANALYSIS PATTERN: Eva's first alarm matches.
raises()
{
	! "$1" -eva-stop-at-nth-alarm 1 || fail 'no alarm'
	grep -m1 -A2 '^\[eva:alarm\]' log | xargs -d '\n' >alarm
	has alarm "$2"
}

# is_unproved FUNCTION PROPERTIES GOAL: WP fails on that goal, among those properties.
is_unproved()
{
	wp_on_framing -wp-fct "$1" -wp-prop "$2"
	has log "Goal typed_cast_$1_$3[_0-9]* : (Unknown|Step limit)"
}

test_no_annotation_assumes_anything()
{
	find "$top_dir"/{module/lib,"$proof"} -type f -exec cat {} + >source
	log_lacks source '(/[*/]@|^\s+)\s*(loop )?(admit|axiom|assumes)\b'
}

test_fast_decoder_has_no_alarm()
{
	copy_source
	eva_on_fast
	eva_is_content
	# Each of these is the arm of a conditional for a block that is not of 4 KiB.
	has_dead_code zd_block_room:1 zd_fast_scratch_size:1 zd_reach_code:1 zd_sequence_hash_bits:2
}

test_fast_decoder_with_a_planted_read_out_of_bounds()
{
	copy_source
	plant common/bit_stream.h 'min(position / 8, len)' 'min(position / 8, len + 64)'
	raises eva_on_fast 'bit_stream.h.*out of bounds read'
}

test_fast_decoder_with_a_planted_uninitialised_read()
{
	copy_source
	plant page/fast/fast_decode.c 'memset(m->list, 0, sizeof(u16) * entries);' ''
	raises eva_on_fast 'accessing uninitialized'
}

test_fast_decoder_with_a_planted_undefined_shift()
{
	copy_source
	plant page/fast/huffman_template.h 'lookup[index] % 64' 'lookup[index]'
	raises eva_on_fast 'huffman_template.h.*invalid RHS operand for shift'
}

test_csn2_decoder_has_no_alarm()
{
	copy_source
	eva_on_csn2
	eva_is_content
	# These are for shorter blocks, but for the encoder's arms in trend.c.
	has_dead_code difference:2 piece_len:1 take_mask:3 take_piece:3 track:2 \
		zd_csn2_take_decimal:1 zd_csn2_take_elements:3 zd_fields_rebuild:2
}

test_csn2_decoder_with_a_planted_write_out_of_bounds()
{
	copy_source
	plant csn2/csn2_array.c 'piece, len / size, size, values) &&
	       zd_csn2_take' 'piece, len / size + 64, size, values) &&
	       zd_csn2_take'
	raises eva_on_csn2 'csn2_array.c.*(out of bounds|invalid pointer)'
}

test_csn2_decoder_with_a_planted_undefined_shift()
{
	copy_source
	plant csn2/csn2_segment.c '#define SHIFT_BITS 5' '#define SHIFT_BITS 6'
	raises eva_on_csn2 'csn.c.*invalid RHS operand for shift'
}

# The helpers that are left out here are those of the shim, and zd_setting(), none of
# which the framing calls.
test_framing_keeps_to_its_buffers()
{
	local unused=plain_clzll,plain_ctz,plain_ctzll,plain_popcount,fls,fls64,__fls,__ffs,__ffs64
	unused+=,div_u64,div64_u64,mul_u64_u64_shr,zd_setting
	unused+=$(printf ',%s' {get,put}_unaligned_le{16,32,64})

	copy_source
	wp_on_framing -wp-skip-fct "$unused"
	wp_is_content
}

test_framing_sets_its_variables()
{
	copy_source
	eva_on_framing
	eva_is_content
}

# Contracts that contradict each other would prove anything, and so this too.
test_framing_can_succeed()
{
	local function

	copy_source
	sed -i 's|^\t\*dst_len = written;|/*@ check unreachable: \\false; */ &|' module/lib/stream.c
	for function in zdense_compress_with decompress; do
		is_unproved $function unreachable check_unreachable
	done
}

test_framing_with_a_planted_write_out_of_bounds()
{
	copy_source
	plant stream.c 'header->payload_len > room' 'header->payload_len - 1 > room'
	is_unproved write_block @requires call_plain_memcpy_2_requires
}

test_framing_with_a_planted_uninitialised_buffer()
{
	copy_source
	plant stream.c 'memset(staged + len, 0, ZD_BLOCK_PAD)' 'memset(staged + len, 0, 63)'
	is_unproved stage_input @ensures ensures
}

test_framing_with_a_planted_uninitialised_variable()
{
	copy_source
	plant block_header.h 'header->last = true;' ''
	raises eva_on_framing 'accessing uninitialized.*last'
}

test_framing_with_a_planted_undefined_shift()
{
	copy_source
	plant verify.c 'left < 8' 'left <= 8'
	is_unproved zd_verify_digest @assert assert_rte_shift
}

run_tests "$@"
