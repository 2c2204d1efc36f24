// SPDX-License-Identifier: GPL-2.0-only
/*
 * Move-to-front coding in scalar code, which moves the list eight bytes at a
 * time.
 */
#include "../common/bits.h"
#include "mtf_list.h"

static __always_inline u32 find(const u8 *list, u8 byte)
{
	u32 i;

	for (i = 0; i < LIST_SIZE; i += 8) {
		u64 diff = get_unaligned_le64(list + i) ^ ZD_EACH_BYTE(byte);
		u64 zeros = (diff - ZD_EACH_BYTE(1)) & ~diff &
			    ZD_EACH_BYTE(0x80);

		if (zeros)
			return i + __ffs64(zeros) / 8;
	}
	return LIST_SIZE;
}

static __always_inline void move(u8 *list, u32 from, u32 to, u8 byte)
{
	u64 carry = 0;
	u32 i;

	for (i = 0; i < LIST_SIZE; i += 8) {
		u64 old = get_unaligned_le64(list + i), new = old;

		new ^= (new ^ (old << 8 | carry)) &
		       get_unaligned_le64(below(from + 1) + i);
		new ^= (new ^ ZD_EACH_BYTE(byte)) &
		       get_unaligned_le64(below(to + 1) + i);
		new ^= (new ^ old) & get_unaligned_le64(below(to) + i);
		put_unaligned_le64(new, list + i);
		carry = old >> 56;
	}
}

/* Leave each run's byte in @column, and start its token with the run flag. */
static void split_runs(u8 *column, u32 len, struct zd_mtf_runs *runs)
{
	size_t count = 0, long_count = 0, i;
	u32 byte = column[0], flag = 0, length = -1;
	u16 *lengths = runs->lengths;
	u8 *tokens = runs->tokens;

	column[len] = ~column[len - 1];
#pragma GCC unroll 4
	for (i = 1; i <= len; i++) {
		u32 next = column[i], ends = -(u32)(next != byte);

		column[count] = byte;
		tokens[count] = flag;
		lengths[long_count] = length;
		count -= (s32)ends;
		long_count += (flag & ends) / ZD_MTF_RUN;
		length = (length + 1) | ends;
		flag = ZD_MTF_RUN & ~ends;
		byte = next;
	}
	runs->token_count = count;
	runs->length_count = long_count;
}

static void rank_runs(const u8 *bytes, struct zd_mtf_runs *runs)
{
	const u8 *end = bytes + runs->token_count;
	struct cursor cursor = first_run(runs);
	u8 list[LIST_SIZE];

	start_list(list);
	for (; bytes < end; bytes++) {
		u32 from = find(list, *bytes);

		put_token(&cursor, *bytes, from);
		move(list, from, cursor.pos, *bytes);
	}
	runs->literal_count = cursor.literal - runs->literals;
}

static void expand_runs(const struct zd_mtf_runs *runs, u8 *column)
{
	const u8 *end = runs->tokens + runs->token_count;
	struct cursor cursor = first_run(runs);
	u8 list[LIST_SIZE + 1];

	start_list(list);
	while (cursor.token < end) {
		u32 from, len = take_token(&cursor, list, &from);
		u8 byte = list[from];

		move(list, from, cursor.pos, byte);
		put_unaligned_le64(ZD_EACH_BYTE(byte), column);
		if (unlikely(len > 8))
			memset(column, byte, len);
		column += len;
	}
}

void zd_mtf_encode(u8 *column, u32 len, struct zd_mtf_runs *runs, bool vector)
{
	split_runs(column, len, runs);
	ZD_DISPATCH(vector, rank_runs, column, runs);
}

void zd_mtf_decode(const struct zd_mtf_runs *runs, u8 *column, bool vector)
{
	/*
	 * Entries past the ends are loaded and then ignored, so initialise
	 * them.
	 */
	runs->literals[runs->literal_count] = 0;
	runs->lengths[runs->length_count] = 0;
	ZD_DISPATCH(vector, expand_runs, runs, column);
}
