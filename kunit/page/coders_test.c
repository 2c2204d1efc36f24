// SPDX-License-Identifier: GPL-2.0-only
/* The entropy coders of zdense and zdense-max, and what they need of their tables. */
#include "../../module/lib/page/rans/rans_tables.h"
#include "../../module/lib/page/mixer/mixer.h"
#include "../../module/lib/page/rans/numbers.h"
#include "../../module/lib/page/rans/own_table.h"
#include "../fixture.h"

#define ROOM 1024

static u8 *padded_room(struct kunit *test)
{
	size_t size = ROOM + 2 * ZD_BLOCK_PAD;

	return memset(zd_fixture_alloc(test, size), 0, size) + ZD_BLOCK_PAD;
}

/* A chain of 4 to 7 has quarters of one symbol, each of which starts afresh. */
static void arrays_and_raw_bytes_of_each_length(struct kunit *test)
{
	struct zd_byte_map map = zd_pool_map(ZD_LITERAL_MAPS);
	struct zd_byte_map digits = zd_pool_map(ZD_DIGIT_MAPS);
	u8 *symbols = padded_room(test), *coded = padded_room(test);
	u8 *taken = padded_room(test);
	u32 count;

	for (count = 0; count < 40; count++) {
		struct zd_x4_encoder encoder;
		struct zd_x4_decoder decoder;
		struct zd_bit_reader raw;

		zd_shape_fill(symbols, count + 1, ZD_SHAPE_PROSE, count);
		memcpy(coded, symbols, count);
		zd_x4_begin(&encoder, coded, count, ROOM);
		zd_put_bytes(&encoder, &digits, symbols + 1, symbols, count);
		zd_put_chain(&encoder, &map, symbols, count);
		zd_x4_put_field(&encoder, BIT(count / 2) - 1, count / 2);

		zd_x4_start(&decoder, coded, zd_x4_end(&encoder));
		KUNIT_EXPECT_EQ(test, zd_x4_take_field(&decoder, count / 2),
				BIT(count / 2) - 1);
		KUNIT_ASSERT_TRUE(test,
				  zd_take_chain(&decoder, &map, taken, count));
		KUNIT_EXPECT_EQ(test, memcmp(taken, symbols, count), 0);
		memset(taken, 0, count);
		KUNIT_ASSERT_TRUE(test,
				  zd_take_bytes(&decoder, &digits, symbols + 1,
						taken, count));
		KUNIT_EXPECT_EQ(test, memcmp(taken, symbols, count), 0);
		KUNIT_ASSERT_EQ(test, zd_x4_raw_bits(&decoder, coded, &raw),
				max(count, 8U));
		KUNIT_EXPECT_EQ(test, memcmp(raw.start, symbols, count), 0);
	}
}

static void every_number_comes_back(struct kunit *test)
{
	u8 bits[16] = {};
	u32 i;

	for (i = 0; i <= U16_MAX; i++) {
		struct zd_bit_writer writer = { .next = bits };
		struct zd_bit_reader reader = { .start = bits };
		u16 number[1 + ZD_NUMBER_SLACK] = { i },
			       joined[1 + ZD_NUMBER_SLACK];
		u8 symbol[1 + ZD_NUMBER_SLACK];

		zd_split_numbers(number, 1, symbol, &writer);
		KUNIT_ASSERT_LT(test, symbol[0], ZD_NUMBER_SYMBOLS);
		KUNIT_ASSERT_TRUE(test,
				  zd_join_numbers(joined, 1, symbol, &reader,
						  zd_bits_end(&writer) - bits));
		KUNIT_ASSERT_EQ(test, joined[0], i);
	}
}

/* Each slot leads to the symbol that owns it, and no symbol from @symbols up has any. */
static void expect_sound_table(struct kunit *test,
			       const struct zd_byte_table *table, u32 symbols)
{
	u32 total = 0, i;

	for (i = 0; i < symbols; i++)
		total += table->slots[i].count;
	KUNIT_ASSERT_EQ(test, total, ZD_RANS_TOTAL);
	for (i = 0; i < ZD_RANS_TOTAL; i++) {
		u32 symbol = table->lookup[zd_lookup_index(i)];

		KUNIT_ASSERT_LT(test, symbol, symbols);
		KUNIT_ASSERT_LT(test, i - table->slots[symbol].start,
				table->slots[symbol].count);
	}
}

static u32 alphabet_of(u32 map)
{
	if (map < ZD_MASK_MAPS ||
	    (map >= ZD_NUMBER_MAPS && map < ZD_LITERAL_MAPS))
		return ZD_NUMBER_SYMBOLS;
	return map == ZD_ROOT_MAP ? ZD_ROOT_SYMBOLS : 256;
}

/* The decoders index by a symbol unchecked, and the encoders divide by its count. */
static void each_map_has_just_its_alphabet(struct kunit *test)
{
	u32 map, i, symbol;

	for (map = 0; map < ZD_MAPS; map++) {
		u64 used = 0;

		for (i = 0; i < 256; i++) {
			KUNIT_ASSERT_LT(test, zd_table_of[map][i],
					ZD_BYTE_TABLES);
			used |= BIT_ULL(zd_table_of[map][i]);
		}
		KUNIT_EXPECT_EQ(test, zd_pool_map(map).hot & ~used, 0);
		for (; used; used &= used - 1) {
			const struct zd_byte_table *table =
				&zd_byte_tables[__ffs64(used)];

			expect_sound_table(test, table, alphabet_of(map));
			for (symbol = 0; symbol < alphabet_of(map); symbol++)
				KUNIT_ASSERT_GT(test,
						table->slots[symbol].count, 0);
		}
	}
}

static void any_roots_make_a_sound_table(struct kunit *test)
{
	struct zd_own_table *own = zd_fixture_alloc(test, sizeof(*own));
	u8 *roots = zd_own_roots(own);
	u32 round, i;
	u64 seed = 5;

	memset(roots, 0, 256);
	KUNIT_EXPECT_FALSE(test, zd_own_table_build(own, 256));
	for (round = 0; round < 48; round++) {
		u32 symbols = round % 3 ? 256 : ZD_NUMBER_SYMBOLS;

		for (i = 0; i < 256; i++)
			roots[i] = zd_random(&seed) % ZD_ROOT_SYMBOLS >>
				   round % 8;
		if (round < 2)
			memset(roots, ZD_ROOT_SYMBOLS - 1, 256);
		roots[round] |= 1;
		KUNIT_ASSERT_TRUE(test, zd_own_table_build(own, symbols));
		zd_own_table_fill(own, symbols);
		expect_sound_table(test, &own->table, symbols);
		for (i = 0; i < symbols; i++)
			KUNIT_ASSERT_EQ(test, !own->table.slots[i].count,
					!roots[i]);
	}
}

static void each_kind_starts_with_a_slot(struct kunit *test)
{
	u32 i, kind;

	for (i = 0; i < 2 * ZD_KIND_CONTEXTS; i++) {
		const u16 *starts = zd_kind_starts[i % 2][i / 2];

		KUNIT_ASSERT_EQ(test, starts[0], 0);
		for (kind = 1; kind < ZD_WORD_KINDS; kind++)
			KUNIT_ASSERT_GE(test, starts[kind],
					starts[kind - 1] + ZD_KIND_SLOT);
		KUNIT_ASSERT_LE(test, starts[kind - 1],
				(ZD_RANS_TOTAL - 1) * ZD_KIND_SLOT);
	}
}

static void the_mixers_tables_keep_its_bounds(struct kunit *test)
{
	const u16 *rates = (const u16 *)zd_mix_rates;
	u32 i, nibble;

	for (i = 0; i < ZD_MIX_PRIORS; i++) {
		u32 below = 0;

		for (nibble = 0; nibble < ZD_NIBBLES; nibble++) {
			KUNIT_ASSERT_GE(test, zd_mix_priors[i][nibble],
					below + ZD_LEAST_COUNT);
			below = zd_mix_priors[i][nibble];
		}
		KUNIT_ASSERT_LE(test, below, ZD_MOST_PRIOR);
	}
	for (i = 0; i < sizeof(zd_mix_rates) / sizeof(*rates); i += 2)
		KUNIT_ASSERT_LE(test, rates[i + ZD_MIX_GAIN], ZD_MOST_GAIN);
}

static void slots_and_counts_agree(struct kunit *test)
{
	u32 total, slot;

	for (total = ZD_MIX_LIMIT; total >= ZD_LEAST_PRIOR; total -= 1021) {
		for (slot = 0; slot < ZD_RANS_TOTAL; slot += 3) {
			u32 count = zd_count_at(slot, total);

			KUNIT_ASSERT_LE(test, zd_slot_of(count, total), slot);
			KUNIT_ASSERT_GT(test, zd_slot_of(count + 1, total),
					slot);
		}
		KUNIT_EXPECT_EQ(test, zd_slot_of(total, total), ZD_RANS_TOTAL);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(arrays_and_raw_bytes_of_each_length),
	KUNIT_CASE(every_number_comes_back),
	KUNIT_CASE(each_map_has_just_its_alphabet),
	KUNIT_CASE(any_roots_make_a_sound_table),
	KUNIT_CASE(each_kind_starts_with_a_slot),
	KUNIT_CASE(the_mixers_tables_keep_its_bounds),
	KUNIT_CASE(slots_and_counts_agree),
	{},
};

static struct kunit_suite page_coders_suite = {
	.name = "zdense-page-coders",
	.test_cases = cases,
};

kunit_test_suite(page_coders_suite);
