/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The move-to-front list and its tokens, for both the scalar and the vector
 * code.
 *
 * A run's byte differs from that of the run before, so ranks skip the position
 * where that one is. A literal counts as found at position LIST_SIZE.
 */
#ifndef ZD_MTF_LIST_H
#define ZD_MTF_LIST_H

#include "mtf.h"

#define LIST_SIZE 32
#define LITERAL_POS 16

/* From a position to its rank and back, when the last run's byte is at @last. */
#define RANK_OF(from, last) ((from) - ((from) > (last)))
#define POSITION_OF(rank, last) ((rank) + ((rank) >= (last)))

/*
 * Where a byte moves to: the front after a long run, LITERAL_POS if it is a
 * literal, and else a quarter of its position.
 */
#define NEW_POSITION(from, is_long)                                          \
	(((from) / 4 + (from) / LIST_SIZE * (LITERAL_POS - LIST_SIZE / 4)) & \
	 ((is_long) - 1))

static const u8 position_masks[2 * LIST_SIZE + 1] = { [0 ... LIST_SIZE] =
							      0xff };

/* A mask of LIST_SIZE bytes, which are all ones below @pos. */
static __always_inline const u8 *below(u32 pos)
{
	return position_masks + LIST_SIZE + 1 - pos;
}

/* The first rank skips the last position, so that gets a duplicate of byte 0. */
static inline void start_list(u8 *list)
{
	u32 i;

	for (i = 0; i < LIST_SIZE - 1; i++)
		list[i] = i;
	list[i] = 0;
}

/**
 * struct cursor - a position in the three arrays
 * @token: the next token
 * @literal: the next literal
 * @length: the next length
 * @pos: where the last run's byte is in the list
 */
struct cursor {
	u8 *token;
	u8 *literal;
	const u16 *length;
	u32 pos;
};

static __always_inline struct cursor first_run(const struct zd_mtf_runs *runs)
{
	return (struct cursor){ runs->tokens, runs->literals, runs->lengths,
				LIST_SIZE - 1 };
}

/* Complete the token of a @byte that was found at @from. */
static __always_inline void put_token(struct cursor *cursor, u8 byte, u32 from)
{
	u32 rank = RANK_OF(from, cursor->pos), run_flag = *cursor->token;

	*cursor->token++ = run_flag + rank;
	*cursor->literal = byte;
	cursor->literal += rank == ZD_MTF_LITERAL;
	cursor->pos = NEW_POSITION(from, run_flag / ZD_MTF_RUN);
}

/* Return: the run's length, with its byte's position in *@from. */
static __always_inline u32 take_token(struct cursor *cursor, u8 *list,
				      u32 *from)
{
	u32 token = *cursor->token++, rank = token % ZD_MTF_RUN;
	u32 is_long = token / ZD_MTF_RUN;
	u32 len = 1 + ((*cursor->length + 1) & -is_long);

	list[LIST_SIZE] = *cursor->literal;
	*from = POSITION_OF(rank, cursor->pos);
	cursor->literal += *from / LIST_SIZE;
	cursor->length += is_long;
	cursor->pos = NEW_POSITION(*from, is_long);
	return len;
}

#endif /* ZD_MTF_LIST_H */
