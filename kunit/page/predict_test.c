// SPDX-License-Identifier: GPL-2.0-only
/* What the page codecs do before they parse: the stride, and the first pass. */
#include "../../module/lib/common/bit_list.h"
#include "../../module/lib/page/model/predict.h"
#include "../../module/lib/page/model/strides.h"
#include "blocks.h"

#define LONGEST 8192

static void set_bits_are_listed_and_counted(struct kunit *test)
{
	u16 list[32 + 4], *next, *end;
	u32 turn, i;
	u64 seed = 1;

	for (turn = 0; turn < 1000; turn++) {
		u32 bits = turn < 2 ? -turn : zd_random(&seed);

		end = zd_list_bits(list, bits, 16 * turn);
		KUNIT_ASSERT_EQ(test, end - list, hweight32(bits));
		KUNIT_ASSERT_EQ(test, zd_count_bits(bits), hweight32(bits));
		for (next = list, i = 0; i < 32; i++)
			if (bits & BIT(i))
				KUNIT_ASSERT_EQ(test, *next++, 16 * turn + i);
	}
}

static bool looks_like_text(const struct zd_prediction *p, const u8 *plain,
			    u32 i)
{
	const u8 *group = plain + i * p->width / 8 * 8;
	u32 printable = 0;

	for (i = 0; i < 8; i++)
		printable += group[i] >= ' ' && group[i] <= 127;
	return printable >= p->printable;
}

/* Return: the kind of a word that is not text, or ZD_WORD_KINDS if it is missed. */
static u32 kind_of(const struct zd_prediction *p, const u8 *plain, u32 i)
{
	u32 width = p->width, stride = p->stride;
	u64 word = zd_word(plain, i, width);
	u64 above = i < stride ? 0 : zd_word(plain, i - stride, width);
	u64 above2 = i < 2 * stride ? 0 : zd_word(plain, i - 2 * stride, width);

	if (!word)
		return ZD_WORD_ZERO;
	if (word == above)
		return ZD_WORD_ABOVE;
	if (word == zd_word_wrap(2 * above - above2, width))
		return ZD_WORD_LINEAR;
	return ZD_WORD_KINDS;
}

static bool chunk_text_fits(const struct zd_prediction *p, const u8 *plain,
			    u32 first, u32 text_len)
{
	u32 i;

	for (i = first; i < min(first + ZD_CHUNK, p->count); i++)
		text_len += looks_like_text(p, plain, i) ? p->width : 0;
	return text_len <= p->text_room;
}

static void expect_prediction(struct kunit *test, const struct zd_prediction *p,
			      const u8 *plain)
{
	u32 text_len = 0, missed = 0, i;
	bool fits = false;

	for (i = 0; i < p->count; i++) {
		u32 kind = kind_of(p, plain, i);

		if (i % ZD_CHUNK == 0)
			fits = chunk_text_fits(p, plain, i, text_len);
		if (fits && looks_like_text(p, plain, i)) {
			KUNIT_ASSERT_EQ(
				test, zd_word(p->text + text_len, 0, p->width),
				zd_word(plain, i, p->width));
			text_len += p->width;
			kind = ZD_WORD_TEXT;
		}
		if (kind == ZD_WORD_KINDS)
			KUNIT_ASSERT_EQ(test, p->missed[missed++], i);
		else
			KUNIT_ASSERT_EQ(test, p->kinds[i], kind);
	}
	KUNIT_ASSERT_EQ(test, p->text_len, text_len);
	KUNIT_ASSERT_EQ(test, p->missed_count, missed);
}

static void the_first_pass_keeps_to_its_definition(struct kunit *test)
{
	struct zd_block block =
		zd_test_block(test, &zd_zdense_fast_codec, LONGEST);
	struct zd_prediction p = {
		.kinds = zd_fixture_alloc(test, LONGEST / 4),
		.missed =
			zd_fixture_alloc(test, sizeof(u16) * (LONGEST / 4 + 4)),
		.text = zd_fixture_alloc(test, LONGEST),
	};
	u32 turn, vector;
	u64 seed = 2;

	for (turn = 0; turn < 40 * ZD_SHAPES; turn++) {
		zd_test_fill(&block,
			     zd_random(&seed) % (turn % 8 ? 900 : LONGEST) + 1,
			     turn % ZD_SHAPES, turn);
		p.width = zd_random(&seed) % 2 ? 4 : 8;
		p.stride =
			zd_random(&seed) % (turn % 2 ? 9 : ZD_MAX_STRIDE) + 1;
		p.count = zd_word_count(block.len, p.width);
		p.printable = zd_random(&seed) % 9 + 1;
		p.text_room = ALIGN(block.len, 8) >> zd_random(&seed) % 3;
		for (vector = 0; vector <= zd_vector_usable(); vector++) {
			memset(p.kinds, 0xee, p.count);
			zd_test_claim(vector);
			zd_predict_words(&p, block.plain, vector);
			zd_test_release(vector);
			expect_prediction(test, &p, block.plain);
		}
	}
}

static struct zd_strides find_strides(struct zd_block *block, u32 width,
				      u32 sample, bool vector)
{
	struct zd_strides strides;

	block->vector = vector;
	memset(block->scratch, vector ? 0x3f : 0xc0, ZD_STRIDES_MEMORY + 1);
	zd_test_claim(vector);
	strides = zd_find_strides(block, width, sample);
	zd_test_release(vector);
	return strides;
}

static void any_block_has_two_strides(struct kunit *test)
{
	struct zd_block block =
		zd_test_block(test, &zd_zdense_fast_codec, LONGEST);
	u32 turn;
	u64 seed = 3;

	for (turn = 0; turn < 20 * ZD_SHAPES; turn++) {
		u32 sample = zd_random(&seed) % ZD_MAX_STRIDE_SAMPLE + 1;
		u32 width = zd_random(&seed) % 2 ? 4 : 8;
		struct zd_strides scalar, vector;

		zd_test_fill(&block, turn % 2 ? turn : LONGEST - turn,
			     turn % ZD_SHAPES, turn);
		vector =
			find_strides(&block, width, sample, zd_vector_usable());
		scalar = find_strides(&block, width, sample, false);
		KUNIT_ASSERT_EQ(test, ((u8 *)block.scratch)[ZD_STRIDES_MEMORY],
				0xc0);
		KUNIT_ASSERT_EQ(test, vector.best, scalar.best);
		KUNIT_ASSERT_EQ(test, vector.second, scalar.second);
		KUNIT_ASSERT_NE(test, scalar.best, scalar.second);
		KUNIT_ASSERT_LT(test, scalar.best - 1, ZD_MAX_STRIDE);
		KUNIT_ASSERT_LT(test, scalar.second - 1, ZD_MAX_STRIDE);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(set_bits_are_listed_and_counted),
	KUNIT_CASE(the_first_pass_keeps_to_its_definition),
	KUNIT_CASE(any_block_has_two_strides),
	{},
};

static struct kunit_suite predict_suite = {
	.name = "zdense-predict",
	.test_cases = cases,
};

kunit_test_suite(predict_suite);
