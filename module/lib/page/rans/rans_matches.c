// SPDX-License-Identifier: GPL-2.0-only
/* The encoder takes the arrays last first, as rANS decodes in reverse. */
#include "numbers.h"
#include "rans_matches.h"
#include "table_choice.h"

/* The field that names the two sets, and says if the literals have a table. */
#define CHOICE_BITS (2 * ZD_SET_BITS + 1)
#define OWN_LITERALS BIT(2 * ZD_SET_BITS)

/* Fewer literals than this never pay for a table. */
#define FEW_LITERALS 64

/* Literals stay raw, which is quicker, if 16 would take this many bits. */
#define RAW_FROM 124

/*
 * A map has one array of tables. So when offsets have their own, those of the
 * other numbers are copied in front of it.
 */
static struct zd_byte_map number_map(struct zd_match_tables *tables, u32 set,
				     bool own_offsets)
{
#define TABLE_OF(context) \
	((context) < ZD_OFFSET_CONTEXTS ? (context) : ZD_OFFSET_CONTEXTS)
	static const u8 table_of[32] = { ZD_16_FROM(TABLE_OF, 0),
					 ZD_16_FROM(TABLE_OF, 16) };
	struct zd_byte_map map = zd_pool_map(ZD_NUMBER_MAPS + set);
	u32 i;

	if (!own_offsets)
		return map;
	for (i = 0; i < ZD_OFFSET_CONTEXTS; i++)
		tables->lengths[i] = map.tables[map.table_of[i]];
	return (struct zd_byte_map){ .table_of = table_of,
				     .tables = (const void *)tables };
}

static_assert(offsetof(struct zd_match_tables, own.table) ==
	      ZD_OFFSET_CONTEXTS * sizeof(struct zd_byte_table));

void zd_choose_literal_table(struct zd_own_choice *choice,
			     const struct zd_tokens *t,
			     struct zd_own_table *own)
{
	u32 count = t->literal_count,
	    set = zd_cheapest_set(ZD_SET_OF_LITERALS, t->literals, count);
	struct zd_table_prices prices;

	choice->literals = ZD_SETS * set;
	if (count < FEW_LITERALS)
		return;
	zd_count_symbols(own, t->literals, count);
	prices = zd_price_tables(own, 256, ZD_LITERAL_MAPS + set,
				 t->literals - 1, t->literals, count);
	choice->literal_bits = prices.by_own;
	if (min(prices.by_map, prices.by_own) >= count * RAW_FROM / 16) {
		choice->literals = 0;
		choice->flags |= ZD_RAW_LITERAL_BYTES;
	} else if (prices.by_own < prices.by_map) {
		choice->literals = OWN_LITERALS;
		zd_own_table_fit(own, 256, count);
	}
}

static void put_literals(struct zd_x4_encoder *rans, const struct zd_tokens *t,
			 struct zd_own_table *own, u32 choice)
{
	struct zd_byte_map map =
		choice == OWN_LITERALS ?
			zd_own_map(own) :
			zd_pool_map(ZD_LITERAL_MAPS + choice / ZD_SETS);

	zd_put_chain(rans, &map, t->literals, t->literal_count);
	if (choice == OWN_LITERALS)
		zd_put_own_table(rans, own, 256);
}

/* The literals are coded by now, so their array can hold the offsets. */
static bool own_offsets_pay(const struct zd_tokens *t, u32 set,
			    struct zd_own_table *own)
{
	u8 *symbols = t->literals, *contexts = symbols + t->number_count + 1;
	size_t count = 0, i;

	if (t->number_count < ZD_FEW_SYMBOLS)
		return false;
	for (i = 0; i < t->number_count; i++) {
		u32 context = t->number_contexts[i];

		symbols[count] = t->number_symbols[i];
		contexts[count] = context;
		count += context >= ZD_OFFSET_CONTEXTS;
	}
	return zd_own_table_pays(own, ZD_NUMBER_SYMBOLS, ZD_NUMBER_MAPS + set,
				 contexts, symbols, count);
}

void zd_matches_put(struct zd_x4_encoder *rans, const struct zd_tokens *t,
		    u32 len, struct zd_match_tables *tables,
		    struct zd_own_choice *own)
{
	u32 set = zd_cheapest_set(ZD_SET_OF_TOKENS, t->tokens, t->token_count);
	struct zd_byte_map map;

	if (!(own->flags & ZD_RAW_LITERAL_BYTES))
		put_literals(rans, t, &tables->own, own->literals);

	if (own_offsets_pay(t, set, &tables->own))
		own->flags |= ZD_OWN_OFFSETS;
	map = number_map(tables, set, own->flags & ZD_OWN_OFFSETS);
	zd_put_bytes(rans, &map, t->number_contexts, t->number_symbols,
		     t->number_count);
	if (own->flags & ZD_OWN_OFFSETS)
		zd_put_own_table(rans, &tables->own, ZD_NUMBER_SYMBOLS);

	if (zd_own_table_pays(&tables->own, 256, ZD_TOKEN_MAPS + set,
			      t->tokens - 1, t->tokens, t->token_count))
		own->flags |= ZD_OWN_TOKENS;
	map = own->flags & ZD_OWN_TOKENS ? zd_own_map(&tables->own) :
					   zd_pool_map(ZD_TOKEN_MAPS + set);
	zd_put_chain(rans, &map, t->tokens, t->token_count);
	if (own->flags & ZD_OWN_TOKENS)
		zd_put_own_table(rans, &tables->own, 256);

	zd_x4_put_field(rans, t->token_count,
			fls(zd_most_tokens(len, t->literal_count)));
	zd_x4_put_field(rans, t->literal_count, fls(len));
	zd_x4_put_field(rans, own->literals + set, CHOICE_BITS);
}

/* Decode a chain by the pool's @map, or by a table that comes first. */
static bool take_chain_by(struct zd_x4_decoder *rans, u32 map,
			  struct zd_own_table *own, u8 *symbols, u32 count)
{
	struct zd_byte_map tables = own ? zd_own_map(own) : zd_pool_map(map);

	return (!own || zd_take_own_table(rans, own, 256)) &&
	       zd_take_chain(rans, &tables, symbols, count);
}

bool zd_matches_take(struct zd_x4_decoder *rans, struct zd_tokens *t, u32 len,
		     struct zd_match_tables *tables, u32 own_flags)
{
	u32 choice = zd_x4_take_field(rans, CHOICE_BITS),
	    set = choice % ZD_SETS, most;
	bool raw_literals = own_flags & ZD_RAW_LITERAL_BYTES;
	struct zd_own_table *own = &tables->own;
	struct zd_byte_map map;

	t->literal_count = zd_x4_take_field(rans, fls(len));
	if (choice >= (raw_literals ? ZD_SETS : OWN_LITERALS + ZD_SETS) ||
	    t->literal_count > len)
		return false;
	most = zd_most_tokens(len, t->literal_count);
	t->token_count = zd_x4_take_field(rans, fls(most));
	if (t->token_count > most ||
	    !take_chain_by(rans, ZD_TOKEN_MAPS + set,
			   own_flags & ZD_OWN_TOKENS ? own : NULL, t->tokens,
			   t->token_count) ||
	    !zd_tokens_list_numbers(t, 0, len) ||
	    (own_flags & ZD_OWN_OFFSETS &&
	     !zd_take_own_table(rans, own, ZD_NUMBER_SYMBOLS)))
		return false;
	map = number_map(tables, set, own_flags & ZD_OWN_OFFSETS);
	return zd_take_bytes(rans, &map, t->number_contexts, t->number_symbols,
			     t->number_count) &&
	       (raw_literals ||
		take_chain_by(rans, ZD_LITERAL_MAPS + choice / ZD_SETS,
			      choice >= OWN_LITERALS ? own : NULL, t->literals,
			      t->literal_count));
}
