// SPDX-License-Identifier: GPL-2.0-only
/* The Huffman coder of zdense-fast, and what it needs of its tables. */
#include "../../module/lib/page/fast/fast_words.h"
#include "blocks.h"

#define ROOM 4096
#define UNTOUCHED 0xee

static const u32 alphabets[ZD_CODES] = {
#define ALPHABET(name, symbols, bits) symbols,
	ZD_HUFFMAN_CODES(ALPHABET)
};

static u32 length_of(enum zd_code code, u32 symbol)
{
	return zd_code_words(code)[symbol] % BIT(ZD_CODE_WORD_SHIFT);
}

/* Each entry is claimed by just the symbol that it gives, so no code has a gap. */
static void codes_are_complete_and_their_look_ups_agree(struct kunit *test)
{
	enum zd_code code;
	u32 symbol, i;

	for (code = 0; code < ZD_CODES; code++) {
		u32 bits = zd_code_layouts[code].bits, claimed = 0;

		KUNIT_ASSERT_LE(test, bits, ZD_MAX_CODE_BITS);
		for (symbol = 0; symbol < alphabets[code]; symbol++) {
			u32 word = zd_code_words(code)[symbol] >>
				   ZD_CODE_WORD_SHIFT;
			u32 len = length_of(code, symbol);

			KUNIT_ASSERT_LE(test, len, bits);
			KUNIT_ASSERT_EQ(test, word >> len, 0);
			for (i = word; len && i < BIT(bits); i += BIT(len)) {
				KUNIT_ASSERT_EQ_MSG(test,
						    zd_code_lookup(code)[i],
						    256 * symbol + len,
						    "code %u", code);
				claimed++;
			}
		}
		KUNIT_EXPECT_EQ_MSG(test, claimed, BIT(bits), "code %u", code);
	}
}

static bool is_needed(enum zd_code code, u32 symbol)
{
#define MASK(index, mask, unused) mask,
	static const u8 masks[] = { ZD_EACH_FAST_MASK(MASK, 0) };

	/* The first pass finds every word that is zero, or equals the one above. */
	if (code == ZD_CODE_WORDS4 || code == ZD_CODE_WORDS8)
		return symbol != 4 + ZD_BASE_ZERO &&
		       symbol != 4 + ZD_BASE_ABOVE &&
		       (code == ZD_CODE_WORDS8 || masks[symbol / 4] <= 0x0f);
	if (code == ZD_CODE_DISTANCES)
		return zd_number_classes[symbol].least < ZD_NEAR / 4;
	return code != ZD_CODE_OFFSETS ||
	       zd_number_classes[symbol].least < ZD_NEAR;
}

/*
 * The encoder would silently drop a symbol that has no code word. And a wide mask
 * in WORDS4 would name digits that a word of 4 bytes does not have.
 */
static void codes_have_just_the_symbols_that_are_needed(struct kunit *test)
{
	enum zd_code code;
	u32 symbol;

	for (code = 0; code < ZD_CODES; code++)
		for (symbol = 0; symbol < alphabets[code]; symbol++)
			KUNIT_EXPECT_EQ_MSG(test, length_of(code, symbol) != 0,
					    is_needed(code, symbol),
					    "code %u, symbol %u", code, symbol);
}

/**
 * struct payload - a payload, and arrays to put into it and take from it
 * @block: has the payload as its coded bytes
 * @writer: writes it
 * @reader: reads it
 * @symbols: an array to put
 * @taken: an array to take, with a block's padding around it
 */
struct payload {
	struct zd_block block;
	struct zd_huffman_writer writer;
	struct zd_huffman_reader reader;
	u8 *symbols;
	u8 *taken;
};

static int make_payload(struct kunit *test)
{
	struct payload *p = zd_fixture_alloc(test, sizeof(*p));

	p->block = zd_test_block(test, &zd_zdense_fast_codec, ROOM);
	p->symbols = p->block.scratch + ZD_BLOCK_PAD;
	p->taken = p->block.plain;
	test->priv = p;
	return 0;
}

/* Like the payload of either method, it starts with a raw byte. */
static void start_writing(struct payload *p, u32 room, bool vector)
{
	memset(p->block.coded, UNTOUCHED, ROOM + ZD_BLOCK_PAD);
	p->block.vector = vector && zd_vector_usable();
	p->writer = (struct zd_huffman_writer){
		.raw.next = p->block.coded + 1,
		.limit = p->block.coded + room,
		.vector = p->block.vector,
	};
}

/* Return: the payload's length, or 0 if it does not fit. */
static u32 end_writing(struct payload *p)
{
	u8 *end;

	zd_test_claim(p->writer.vector);
	end = zd_huffman_end(&p->writer);
	zd_test_release(p->writer.vector);
	return end ? end - p->block.coded : 0;
}

static void start_reading(struct kunit *test, u32 len, bool vector)
{
	struct payload *p = test->priv;

	KUNIT_ASSERT_TRUE(test,
			  zd_huffman_start(&p->reader, p->block.coded, len,
					   vector && zd_vector_usable()));
	KUNIT_ASSERT_EQ(test, zd_huffman_take_field(&p->reader, 8), UNTOUCHED);
}

static void take(struct payload *p, enum zd_code code, u32 count)
{
	memset(p->taken - ZD_BLOCK_PAD, UNTOUCHED, count + 2 * ZD_BLOCK_PAD);
	zd_test_claim(p->reader.vector);
	zd_huffman_take(&p->reader, code, p->taken, count);
	zd_test_release(p->reader.vector);
}

/* Any symbols of the code, so most have the longest code words. */
static void fill_symbols(u8 *symbols, enum zd_code code, u32 count, u64 seed)
{
	while (count--) {
		do
			symbols[count] = zd_random(&seed) % alphabets[code];
		while (!length_of(code, symbols[count]));
	}
}

/* Two arrays, so that the second starts wherever the first leaves the streams. */
static void arrays_of_every_short_length(struct kunit *test)
{
	struct payload *p = test->priv;
	u32 turn, i;

	/* The longest make streams whose lengths take two bytes. */
	for (turn = 0; turn < 4 * 450; turn++) {
		enum zd_code code = turn / 4 % ZD_CODES;
		u32 count = turn / 4;

		fill_symbols(p->symbols, code, 2 * count, turn);
		start_writing(p, ROOM, turn % 2);
		for (i = 0; i < 2; i++)
			zd_huffman_put(&p->writer, code, p->symbols + i * count,
				       count);
		start_reading(test, end_writing(p), turn / 2 % 2);
		for (i = 0; i < 2; i++) {
			take(p, code, count);
			KUNIT_ASSERT_EQ_MSG(
				test,
				memcmp(p->taken, p->symbols + i * count, count),
				0, "turn %u", turn);
			KUNIT_ASSERT_EQ(test, p->taken[-ZD_SYMBOL_HEADROOM - 1],
					UNTOUCHED);
			KUNIT_ASSERT_EQ(test, p->taken[count], UNTOUCHED);
		}
		KUNIT_ASSERT_TRUE(test, zd_huffman_finished(&p->reader));
	}
}

static void numbers_round_trip(struct kunit *test, enum zd_code code, u32 first,
			       u32 count, u32 turn)
{
	struct payload *p = test->priv;
	u16 *numbers = (u16 *)p->taken;
	u32 i;

	for (i = 0; i < count; i++)
		numbers[i] = first + i;
	start_writing(p, ROOM, turn % 2);
	zd_test_claim(p->writer.vector);
	zd_huffman_put_numbers(&p->writer, code, numbers, count, p->symbols);
	zd_test_release(p->writer.vector);
	start_reading(test, end_writing(p), turn / 2 % 2);

	memset(numbers, UNTOUCHED, sizeof(*numbers) * (count + 5));
	zd_test_claim(p->reader.vector);
	zd_huffman_take_numbers(&p->reader, code, numbers, count, p->symbols);
	zd_test_release(p->reader.vector);
	for (i = 0; i < count; i++)
		KUNIT_ASSERT_EQ_MSG(test, numbers[i], first + i, "code %u",
				    code);
	KUNIT_ASSERT_EQ(test, numbers[count], 0);
	KUNIT_ASSERT_EQ(test, numbers[count + 4], UNTOUCHED * 0x101);
	KUNIT_ASSERT_TRUE(test, zd_huffman_finished(&p->reader));
}

static void every_number_by_every_code(struct kunit *test)
{
	static const u32 rows[][2] = {
		{ ZD_CODE_DISTANCES, ZD_NEAR / 4 },
		{ ZD_CODE_OFFSETS, ZD_NEAR },
		{ ZD_CODE_FAR, ZDENSE_MAX_BLOCK },
		{ ZD_CODE_LENGTHS, ZDENSE_MAX_BLOCK },
	};
	u32 row, turn, first, count;

	for (row = 0; row < ARRAY_SIZE(rows); row++) {
		for (first = turn = 0; first < rows[row][1]; first += count) {
			count = min(turn / 4, rows[row][1] - first);
			numbers_round_trip(test, rows[row][0], first, count,
					   turn++);
		}
	}
}

static void a_payload_must_end_before_its_limit(struct kunit *test)
{
	struct payload *p = test->priv;
	u32 room, needed = 0, len;

	fill_symbols(p->symbols, ZD_CODE_LITERALS0, 200, 1);
	for (room = 300; room; room--) {
		start_writing(p, room, room % 2);
		zd_huffman_put(&p->writer, ZD_CODE_LITERALS0, p->symbols, 200);
		len = end_writing(p);
		needed = needed ?: len;
		KUNIT_ASSERT_GT(test, needed, 200);
		KUNIT_ASSERT_EQ(test, len, room > needed ? needed : 0);
		KUNIT_ASSERT_EQ(test, p->block.coded[room + 16], UNTOUCHED);
	}
}

static void too_few_or_too_many_bits_are_noticed(struct kunit *test)
{
	struct payload *p = test->priv;
	u32 len, count;

	fill_symbols(p->symbols, ZD_CODE_LITERALS0, 600, 2);
	start_writing(p, ROOM, false);
	zd_huffman_put(&p->writer, ZD_CODE_LITERALS0, p->symbols, 600);
	len = end_writing(p);
	for (count = 0; count < ROOM; count += 60) {
		start_reading(test, len, count / 60 % 2);
		take(p, ZD_CODE_LITERALS0, count);
		KUNIT_EXPECT_EQ(test, zd_huffman_finished(&p->reader),
				count == 600);
		zd_huffman_take_field(&p->reader, 1);
		KUNIT_EXPECT_FALSE(test, zd_huffman_finished(&p->reader));
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(codes_are_complete_and_their_look_ups_agree),
	KUNIT_CASE(codes_have_just_the_symbols_that_are_needed),
	KUNIT_CASE(arrays_of_every_short_length),
	KUNIT_CASE(every_number_by_every_code),
	KUNIT_CASE(a_payload_must_end_before_its_limit),
	KUNIT_CASE(too_few_or_too_many_bits_are_noticed),
	{},
};

static struct kunit_suite huffman_suite = {
	.name = "zdense-fast-huffman",
	.init = make_payload,
	.test_cases = cases,
};

kunit_test_suite(huffman_suite);
