// SPDX-License-Identifier: GPL-2.0-only
/* Move-to-front with the whole list in two registers. */
#include "../../bwt/mtf_list.h"
#include "neon.h"

#ifdef ZD_ARM64_NEON
static __always_inline uint8x16x2_t first_list(void)
{
	u8 list[LIST_SIZE];

	start_list(list);
	return (uint8x16x2_t){ { vld1q_u8(list), vld1q_u8(list + 16) } };
}

/* The 16 entries from @first on after a move. @lower is each one's neighbour. */
static __always_inline uint8x16_t move_half(uint8x16_t old, uint8x16_t lower,
					    u8 first, u32 from, u32 to,
					    uint8x16_t byte)
{
	uint8x16_t past = ZD_LANES + first - vdupq_n_u8(to);

	return vbslq_u8(vcleq_u8(past, vdupq_n_u8(from - to)),
			vbslq_u8(vceqzq_u8(past), byte, lower), old);
}

static __always_inline uint8x16x2_t move(uint8x16x2_t list, u32 from, u32 to,
					 uint8x16_t byte)
{
	uint8x16_t low = list.val[0], high = list.val[1];

	return (uint8x16x2_t){ {
		move_half(low, vextq_u8(low, low, 15), 0, from, to, byte),
		move_half(high, vextq_u8(low, high, 15), 16, from, to, byte),
	} };
}

void zd_rank_runs_neon(const u8 *bytes, struct zd_mtf_runs *runs)
{
	const u8 *end = bytes + runs->token_count;
	struct cursor cursor = first_run(runs);
	uint8x16x2_t list = first_list();

	for (; bytes < end; bytes++) {
		uint8x16_t byte = vld1q_dup_u8(bytes);
		u32 from = zd_first_clear(~vceqq_u8(list.val[0], byte),
					  ~vceqq_u8(list.val[1], byte));

		put_token(&cursor, *bytes, from);
		list = move(list, from, cursor.pos, byte);
	}
	runs->literal_count = cursor.literal - runs->literals;
}

void zd_expand_runs_neon(const struct zd_mtf_runs *runs, u8 *column)
{
	const u8 *end = runs->tokens + runs->token_count;
	struct cursor cursor = first_run(runs);
	uint8x16x2_t list = first_list();

	while (cursor.token < end) {
		/* Only the last of these is used: it gets the next literal. */
		u8 entries[LIST_SIZE + 1];
		u32 from, len = take_token(&cursor, entries, &from), done;
		uint8x16_t byte = vqtbx2q_u8(vdupq_n_u8(entries[LIST_SIZE]),
					     list, vdupq_n_u8(from));

		list = move(list, from, cursor.pos, byte);
		vst1q_u8(column, byte);
		for (done = 16; unlikely(done < len); done += 16)
			vst1q_u8(column + done, byte);
		column += len;
	}
}
#endif
