// SPDX-License-Identifier: GPL-2.0-only
/* Move-to-front with the whole list in two registers. */
#include "../../bwt/mtf_list.h"
#include "neon.h"

#ifdef ZD_ARM64_NEON
/*
 * A move is a number: twice the position that its byte comes from, plus 1 after
 * a long run. What it does is looked up, which takes half the instructions. That
 * is why the loops here do without put_token() and take_token(), which work out
 * the new position and pass the byte through a general register.
 */
#define MOVES (2 * (LIST_SIZE + 1))
#define FROM(move) ((move) / 2)
#define TO(move) NEW_POSITION(FROM(move), (move) % 2)

/* Where entry @i comes from. LIST_SIZE is outside the list: the byte itself. */
#define SOURCE_OF(move, i)             \
	((i) == TO(move) ? LIST_SIZE : \
			   (i) - ((i) > TO(move) && (i) <= FROM(move)))
#define SOURCE(n) SOURCE_OF((n) / LIST_SIZE, (n) % LIST_SIZE)
#define SOURCES_8(n)                                         \
	ZD_64_FROM(SOURCE, n), ZD_64_FROM(SOURCE, (n) + 64), \
		ZD_64_FROM(SOURCE, (n) + 128), ZD_64_FROM(SOURCE, (n) + 192)

static const struct {
	u8 sources[MOVES * LIST_SIZE];
	u8 to[MOVES];
} moves __aligned(LIST_SIZE) = {
	.sources = { SOURCES_8(0), SOURCES_8(256), SOURCES_8(512),
		     SOURCES_8(768), SOURCES_8(1024), SOURCES_8(1280),
		     SOURCES_8(1536), SOURCES_8(1792),
		     ZD_64_FROM(SOURCE, 2048) },
	.to = { ZD_64_FROM(TO, 0), TO(64), TO(65) },
};

static __always_inline uint8x16x2_t first_list(void)
{
	u8 list[LIST_SIZE];

	start_list(list);
	return (uint8x16x2_t){ { vld1q_u8(list), vld1q_u8(list + 16) } };
}

/*
 * The list's entries at @indices, or @other where those are outside it. For a
 * look-up in two registers, GCC would copy both.
 */
static __always_inline uint8x16_t look_up(uint8x16x2_t list, uint8x16_t indices,
					  uint8x16_t other)
{
	return vqtbx1q_u8(vqtbx1q_u8(other, list.val[0], indices), list.val[1],
			  indices ^ 16);
}

/* Entries only move up, so the low half takes none from the high one. */
static __always_inline uint8x16x2_t apply(uint8x16x2_t list, size_t move,
					  uint8x16_t byte)
{
	const u8 *sources = moves.sources + move * LIST_SIZE;

	OPTIMIZER_HIDE_VAR(sources);
	return (uint8x16x2_t){
		{ vqtbx1q_u8(byte, list.val[0], vld1q_u8(sources)),
		  look_up(list, vld1q_u8(sources + 16), byte) }
	};
}

static __always_inline size_t find(uint8x16x2_t list, uint8x16_t byte)
{
	size_t from = zd_first_clear(~vceqq_u8(list.val[0], byte),
				     ~vceqq_u8(list.val[1], byte));

	/* Without this, GCC fetches it from the vector unit for each use. */
	OPTIMIZER_HIDE_VAR(from);
	return from;
}

void zd_rank_runs_neon(const u8 *bytes, struct zd_mtf_runs *runs)
{
	size_t count = runs->token_count, pos = first_run(runs).pos, i;
	u8 *tokens = runs->tokens, *literal = runs->literals;
	uint8x16x2_t list = first_list();
	const u8 *to = moves.to;

#pragma GCC unroll 2
	for (i = 0; i < count; i++) {
		uint8x16_t byte = vld1q_dup_u8(bytes + i);
		size_t from = find(list, byte);
		size_t run_flag = tokens[i], rank = RANK_OF(from, pos);
		size_t move = 2 * from + run_flag / ZD_MTF_RUN;

		tokens[i] = run_flag + rank;
		vst1q_lane_u8(literal, byte, 0);
		literal += rank == ZD_MTF_LITERAL;
		pos = to[move];
		list = apply(list, move, byte);
	}
	runs->literal_count = literal - runs->literals;
}

void zd_expand_runs_neon(const struct zd_mtf_runs *runs, u8 *column)
{
	const u8 *tokens = runs->tokens, *literal = runs->literals;
	size_t count = runs->token_count, pos = first_run(runs).pos, i;
	const u16 *length = runs->lengths;
	uint8x16x2_t list = first_list();
	const u8 *to = moves.to;

#pragma GCC unroll 2
	for (i = 0; i < count; i++) {
		size_t rank = tokens[i] % ZD_MTF_RUN,
		       from = POSITION_OF(rank, pos);
		size_t is_long = tokens[i] / ZD_MTF_RUN, done;
		size_t len = 1 + is_long * (*length + 1UL);
		size_t move = 2 * from + is_long;
		uint8x16_t byte =
			look_up(list, vdupq_n_u8(from), vld1q_dup_u8(literal));

		literal += from / LIST_SIZE;
		length += is_long;
		pos = to[move];
		list = apply(list, move, byte);
		vst1q_u8(column, byte);
		for (done = 16; unlikely(done < len); done += 16)
			vst1q_u8(column + done, byte);
		column += len;
	}
}
#endif
