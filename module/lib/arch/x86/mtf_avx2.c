// SPDX-License-Identifier: GPL-2.0-only
/* Move-to-front with the whole list in one register. */
#include "../../bwt/mtf_list.h"
#include "avx2.h"

#ifdef ZD_X86_AVX2
static __always_inline __zd_avx2 zd_u8x32 move_avx2(zd_u8x32 list, u32 from,
						    u32 to, zd_u8x32 byte)
{
	zd_u8x32 before = *(const zd_u8x32 *)below(to);
	zd_u8x32 through = *(const zd_u8x32 *)below(to + 1);
	zd_u8x32 moved = *(const zd_u8x32 *)below(from + 1);
	zd_u8x32 shifted = zd_shift_up_one_byte(list);

	/* The shift has the longest latency, so its result is merged in last. */
	return zd_blend(zd_blend(list, byte, through & ~before), shifted,
			moved & ~through);
}

static __always_inline __zd_avx2 u32 find_avx2(zd_u8x32 list, u8 byte)
{
	return __builtin_ia32_tzcnt_u32(
		zd_byte_mask(list == (zd_u8x32){} + byte));
}

__zd_avx2 void zd_rank_runs_avx2(const u8 *bytes, struct zd_mtf_runs *runs)
{
	const u8 *end = bytes + runs->token_count;
	struct cursor cursor = first_run(runs);
	u8 first_list[LIST_SIZE];
	zd_u8x32 list;
	u32 from;

	start_list(first_list);
	list = *(zd_u8x32 *)first_list;
	from = find_avx2(list, *bytes);
	for (; bytes < end; bytes++) {
		/* Seek the next byte early, then allow for the move. */
		u32 next = find_avx2(list, bytes[1]);

		put_token(&cursor, *bytes, from);
		list = move_avx2(list, from, cursor.pos, (zd_u8x32){} + *bytes);
		from = next + (next - cursor.pos < from - cursor.pos);
	}
	runs->literal_count = cursor.literal - runs->literals;
}

/*
 * Reading a byte back from the stored list takes longer than all else here. So
 * each is read from the list as it was before the last move, allowing for that.
 */
__zd_avx2 void zd_expand_runs_avx2(const struct zd_mtf_runs *runs, u8 *column)
{
	const u8 *end = runs->tokens + runs->token_count;
	struct cursor cursor = first_run(runs);
	u8 room[2 * LIST_SIZE];
	/* A store that straddles cache lines is slow to read back. */
	u8 *stored = PTR_ALIGN(&room[0], LIST_SIZE);
	u32 shifted = 0;
	zd_u8x32 list;

	start_list(stored);
	list = *(zd_u8x32 *)stored;
	while (cursor.token < end) {
		u32 last_pos = cursor.pos, done = 0, from;
		u32 len = take_token(&cursor, stored, &from);
		u32 was = from - (from - last_pos - 1 < shifted);
		zd_u8x32 byte = (zd_u8x32){} + stored[was];

		*(zd_u8x32 *)stored = list;
		list = move_avx2(list, from, cursor.pos, byte);
		shifted = min(from, LIST_SIZE - 1U) - cursor.pos;
		do {
			*(zd_u8x32 *)(column + done) = byte;
			done += sizeof(byte);
		} while (unlikely(done < len));
		column += len;
	}
}
#endif
