// SPDX-License-Identifier: GPL-2.0-only
/* The encoder takes the arrays last first, as rANS decodes in reverse. */
#include "rans_matches.h"
#include "table_choice.h"

/* The field that names the two sets, and says if the literals have a table. */
#define CHOICE_BITS (2 * ZD_SET_BITS + 1)
#define OWN_TABLE BIT(2 * ZD_SET_BITS)

static u32 most_tokens(u32 len, u32 literal_count)
{
	return (len - literal_count) / ZD_MIN_RECENT_MATCH;
}

bool zd_matches_put(struct zd_x4_encoder *rans, const struct zd_tokens *t,
		    u32 len, struct zd_own_table *own)
{
	u32 token_set =
		zd_cheapest_set(ZD_SET_OF_TOKENS, t->tokens, t->token_count);
	u32 literal_set = zd_cheapest_set(ZD_SET_OF_LITERALS, t->literals,
					  t->literal_count);
	u32 choice = token_set + ZD_SETS * literal_set;
	struct zd_byte_map map = zd_pool_map(ZD_LITERAL_MAPS + literal_set);

	switch (zd_choose_literal_table(own, literal_set, t->literals,
					t->literal_count,
					rans->end - rans->floor)) {
	case ZD_LITERALS_TOO_LARGE:
		return false;
	case ZD_LITERALS_BY_SET:
		zd_put_chain(rans, &map, t->literals, t->literal_count);
		break;
	case ZD_LITERALS_BY_OWN_TABLE:
		choice = token_set + OWN_TABLE;
		map = zd_own_map(own);
		zd_put_chain(rans, &map, t->literals, t->literal_count);
		map = zd_pool_map(ZD_ROOT_MAP);
		zd_put_chain(rans, &map, zd_own_roots(own), 256);
	}

	zd_put_bytes(rans, ZD_NUMBER_MAPS + token_set, t->number_contexts,
		     t->number_symbols, t->number_count);
	map = zd_pool_map(ZD_TOKEN_MAPS + token_set);
	zd_put_chain(rans, &map, t->tokens, t->token_count);
	zd_x4_put_field(rans, t->token_count,
			fls(most_tokens(len, t->literal_count)));
	zd_x4_put_field(rans, t->literal_count, fls(len));
	zd_x4_put_field(rans, choice, CHOICE_BITS);
	return true;
}

static bool take_own_table(struct zd_x4_decoder *rans, struct zd_own_table *own)
{
	struct zd_byte_map map = zd_pool_map(ZD_ROOT_MAP);

	if (!zd_take_chain(rans, &map, zd_own_roots(own), 256) ||
	    !zd_own_table_build(own))
		return false;
	zd_fill_lookup(&own->table);
	return true;
}

bool zd_matches_take(struct zd_x4_decoder *rans, struct zd_tokens *t, u32 len,
		     struct zd_own_table *own)
{
	u32 choice = zd_x4_take_field(rans, CHOICE_BITS), most;
	struct zd_byte_map map = zd_pool_map(ZD_TOKEN_MAPS + choice % ZD_SETS);

	t->literal_count = zd_x4_take_field(rans, fls(len));
	if (choice >= OWN_TABLE + ZD_SETS || t->literal_count > len)
		return false;
	most = most_tokens(len, t->literal_count);
	t->token_count = zd_x4_take_field(rans, fls(most));
	if (t->token_count > most ||
	    !zd_take_chain(rans, &map, t->tokens, t->token_count) ||
	    !zd_tokens_list_numbers(t, len) ||
	    !zd_take_bytes(rans, ZD_NUMBER_MAPS + choice % ZD_SETS,
			   t->number_contexts, t->number_symbols,
			   t->number_count))
		return false;

	if (choice < OWN_TABLE)
		map = zd_pool_map(ZD_LITERAL_MAPS + choice / ZD_SETS);
	else if (take_own_table(rans, own))
		map = zd_own_map(own);
	else
		return false;
	return zd_take_chain(rans, &map, t->literals, t->literal_count);
}
