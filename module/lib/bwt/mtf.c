// SPDX-License-Identifier: GPL-2.0-only
/*
 * Move-to-front coding. A run's byte differs from the one before it, so ranks
 * skip the place that this one went to. A literal stands at place 32.
 */
#include "../arch/x86/avx2.h"
#include "mtf.h"

#define LIST_SIZE 32
#define LITERAL_PLACE 16
#define BYTE_ONES 0x0101010101010101ULL

/* The place that a byte moves to: the front, or else a quarter of the way back. */
static __always_inline u32 new_place(u32 from, u32 is_long)
{
	return (from / 4 + from / LIST_SIZE * (LITERAL_PLACE - LIST_SIZE / 4)) &
	       (is_long - 1);
}

static const u8 place_masks[2 * LIST_SIZE + 1] = { [0 ... LIST_SIZE] = 0xff };

/* LIST_SIZE bytes, which are all ones at the places below @place. */
static __always_inline const u8 *below(u32 place)
{
	return place_masks + LIST_SIZE + 1 - place;
}

/* The first rank skips the last place, so that holds a byte never found there. */
static void start_list(u8 *list)
{
	u32 i;

	for (i = 0; i < LIST_SIZE - 1; i++)
		list[i] = i;
	list[i] = 0;
}

static __always_inline u32 find(const u8 *list, u8 byte)
{
	u32 i;

	for (i = 0; i < LIST_SIZE; i += 8) {
		u64 diff = get_unaligned_le64(list + i) ^ byte * BYTE_ONES;
		u64 zeros = (diff - BYTE_ONES) & ~diff & 0x80 * BYTE_ONES;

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
		new ^= (new ^ byte *BYTE_ONES) &
		       get_unaligned_le64(below(to + 1) + i);
		new ^= (new ^ old) & get_unaligned_le64(below(to) + i);
		put_unaligned_le64(new, list + i);
		carry = old >> 56;
	}
}

/* Leave each run's byte in @column, and start its token with the run flag. */
static void split_runs(u8 *column, u32 len, struct zd_mtf_runs *runs)
{
	u32 count = 0, long_count = 0, extra = 0, i;
	u16 *lengths = runs->lengths;
	u8 *tokens = runs->tokens;
	u8 byte = column[0];

	column[len] = ~column[len - 1];
	for (i = 1; i <= len; i++) {
		u8 next = column[i];
		u32 ends = next != byte, is_long = extra != 0;

		column[count] = byte;
		tokens[count] = is_long * ZD_MTF_RUN;
		lengths[long_count] = extra - 1;
		count += ends;
		long_count += ends & is_long;
		extra = (extra + 1) & (ends - 1);
		byte = next;
	}
	runs->token_count = count;
	runs->length_count = long_count;
}

/**
 * struct cursor - a position in the three arrays
 * @token: the next token
 * @literal: the next literal
 * @length: the next length
 * @place: where the last run's byte is in the list
 */
struct cursor {
	u8 *token;
	u8 *literal;
	const u16 *length;
	u32 place;
};

static __always_inline struct cursor first_run(const struct zd_mtf_runs *runs)
{
	return (struct cursor){ runs->tokens, runs->literals, runs->lengths,
				LIST_SIZE - 1 };
}

/* Complete the token of a @byte that was found at @from. */
static __always_inline void put_token(struct cursor *at, u8 byte, u32 from)
{
	u32 rank = from - (from > at->place), run_flag = *at->token;

	*at->token++ = run_flag + rank;
	*at->literal = byte;
	at->literal += rank == ZD_MTF_LITERAL;
	at->place = new_place(from, run_flag / ZD_MTF_RUN);
}

static void rank_runs(const u8 *bytes, struct zd_mtf_runs *runs)
{
	const u8 *end = bytes + runs->token_count;
	struct cursor at = first_run(runs);
	u8 list[LIST_SIZE];

	start_list(list);
	for (; bytes < end; bytes++) {
		u32 from = find(list, *bytes);

		put_token(&at, *bytes, from);
		move(list, from, at.place, *bytes);
	}
	runs->literal_count = at.literal - runs->literals;
}

/* Return: the run's length, with its byte's place in *@from. */
static __always_inline u32 take_token(struct cursor *at, u8 *list, u32 *from)
{
	u32 token = *at->token++, rank = token % ZD_MTF_RUN;
	u32 is_long = token / ZD_MTF_RUN;
	u32 len = 1 + ((*at->length + 1) & -is_long);

	list[LIST_SIZE] = *at->literal;
	*from = rank + (rank >= at->place);
	at->literal += *from / LIST_SIZE;
	at->length += is_long;
	at->place = new_place(*from, is_long);
	return len;
}

static void expand_runs(const struct zd_mtf_runs *runs, u8 *column)
{
	const u8 *end = runs->tokens + runs->token_count;
	struct cursor at = first_run(runs);
	u8 list[LIST_SIZE + 1];

	start_list(list);
	while (at.token < end) {
		u32 from, len = take_token(&at, list, &from);
		u8 byte = list[from];

		move(list, from, at.place, byte);
		put_unaligned_le64(byte * BYTE_ONES, column);
		if (unlikely(len > 8))
			memset(column, byte, len);
		column += len;
	}
}

#ifdef ZD_HAVE_AVX2
static __always_inline __zd_avx2 zd_u8x32 move_avx2(zd_u8x32 list, u32 from,
						    u32 to, zd_u8x32 byte)
{
	zd_u8x32 before = *(const zd_u8x32 *)below(to);
	zd_u8x32 through = *(const zd_u8x32 *)below(to + 1);
	zd_u8x32 moved = *(const zd_u8x32 *)below(from + 1);
	zd_u8x32 shifted = zd_shift_up_one_byte(list);

	/* The shift takes longest, so it joins last. */
	return zd_blend(zd_blend(list, byte, through & ~before), shifted,
			moved & ~through);
}

static __always_inline __zd_avx2 u32 find_avx2(zd_u8x32 list, u8 byte)
{
	return __builtin_ia32_tzcnt_u32(
		zd_byte_mask(list == (zd_u8x32){} + byte));
}

static __zd_avx2 void rank_runs_avx2(const u8 *bytes, struct zd_mtf_runs *runs)
{
	const u8 *end = bytes + runs->token_count;
	struct cursor at = first_run(runs);
	u8 first_list[LIST_SIZE];
	zd_u8x32 list;
	u32 from;

	start_list(first_list);
	list = *(zd_u8x32 *)first_list;
	from = find_avx2(list, *bytes);
	for (; bytes < end; bytes++) {
		/* Seek the next byte early, then allow for the move. */
		u32 next = find_avx2(list, bytes[1]);

		put_token(&at, *bytes, from);
		list = move_avx2(list, from, at.place, (zd_u8x32){} + *bytes);
		from = next + (next - at.place < from - at.place);
	}
	runs->literal_count = at.literal - runs->literals;
}

/*
 * Reading a byte back from the stored list takes longer than all else here. So
 * each is read from the list as it was before the last move, allowing for that.
 */
static __zd_avx2 void expand_runs_avx2(const struct zd_mtf_runs *runs,
				       u8 *column)
{
	const u8 *end = runs->tokens + runs->token_count;
	struct cursor at = first_run(runs);
	u8 room[2 * LIST_SIZE];
	/* A store that straddles cache lines is slow to read back. */
	u8 *stored = PTR_ALIGN(&room[0], LIST_SIZE);
	u32 shifted = 0;
	zd_u8x32 list;

	start_list(stored);
	list = *(zd_u8x32 *)stored;
	while (at.token < end) {
		u32 last_place = at.place, done = 0, from;
		u32 len = take_token(&at, stored, &from);
		u32 was = from - (from - last_place - 1 < shifted);
		zd_u8x32 byte = (zd_u8x32){} + stored[was];

		*(zd_u8x32 *)stored = list;
		list = move_avx2(list, from, at.place, byte);
		shifted = min(from, LIST_SIZE - 1U) - at.place;
		do {
			*(zd_u8x32 *)(column + done) = byte;
			done += sizeof(byte);
		} while (unlikely(done < len));
		column += len;
	}
}
#endif

void zd_mtf_encode(u8 *column, u32 len, struct zd_mtf_runs *runs, bool vector)
{
	split_runs(column, len, runs);
	ZD_TWIN(vector, rank_runs, column, runs);
}

void zd_mtf_decode(const struct zd_mtf_runs *runs, u8 *column, bool vector)
{
	/* These are read, though never used. */
	runs->literals[runs->literal_count] = 0;
	runs->lengths[runs->length_count] = 0;
	ZD_TWIN(vector, expand_runs, runs, column);
}
