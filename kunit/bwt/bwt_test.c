// SPDX-License-Identifier: GPL-2.0-only
/* Suffix sorting, and the Burrows-Wheeler transform with its inverse. */
#include "../../module/lib/bwt/bwt.h"
#include "../fixture.h"

/**
 * struct sorted - a text, in buffers of exactly the stated sizes
 * @len: its length
 * @text: its bytes, which the case fills in
 * @scratch: for the sort
 * @inverse_scratch: for the inverse
 * @suffixes: the positions in sorted order
 * @restored: what the inverse gives
 */
struct sorted {
	u32 len;
	u8 *text;
	void *scratch;
	void *inverse_scratch;
	u16 *suffixes;
	u8 *restored;
};

static struct sorted make_room(struct kunit *test, u32 len)
{
	struct sorted room = {
		.len = len,
		.text = zd_fixture_alloc(test, len + ZD_SUFFIX_SORT_PAD),
		.scratch = zd_fixture_alloc(test, ZD_BWT_SCRATCH(len)),
		.inverse_scratch =
			zd_fixture_alloc(test, ZD_BWT_INVERSE_SCRATCH(len)),
		.suffixes = zd_fixture_alloc(test, len * sizeof(u16)),
		.restored = zd_fixture_alloc(test, len),
	};

	memset(room.text + len, 0, ZD_SUFFIX_SORT_PAD);
	return room;
}

/* A suffix's first byte and the rest's rank: these rise only in a right order. */
static u32 key_of(const struct sorted *room, const u16 *rank, u32 pos)
{
	return room->text[pos] << 17 |
	       (pos + 1 < room->len ? rank[pos + 1] + 1 : 0);
}

static bool sorts(const struct sorted *room)
{
	const u16 *rank =
		zd_rank_suffixes(room->text, room->len, room->scratch);
	u32 i;

	memset(room->suffixes, 0, room->len * sizeof(u16));
	for (i = 0; i < room->len; i++) {
		if (rank[i] >= room->len)
			return false;
		room->suffixes[rank[i]] = i;
	}
	for (i = 0; i < room->len; i++)
		if (room->suffixes[rank[i]] != i)
			return false;
	for (i = 1; i < room->len; i++)
		if (key_of(room, rank, room->suffixes[i - 1]) >=
		    key_of(room, rank, room->suffixes[i]))
			return false;
	return true;
}

static bool inverts(const struct sorted *room, const u8 *column,
		    const struct zd_bwt_index *index, u32 cursors)
{
	memset(room->restored, ~room->text[0], room->len);
	zd_bwt_inverse(column, room->len, index, cursors, room->restored,
		       room->inverse_scratch);
	return !memcmp(room->restored, room->text, room->len);
}

static void check(struct kunit *test, const struct sorted *room, u32 variant)
{
	u32 len = room->len, row = 0, wrong, i;
	struct zd_bwt_index index = {};
	const u8 *column;

	KUNIT_ASSERT_TRUE_MSG(test, sorts(room), "length %u, variant %u", len,
			      variant);
	column = zd_bwt(room->text, len, &index, room->scratch);
	wrong = column[row++] != room->text[len - 1];
	for (i = 0; i < len; i++)
		if (room->suffixes[i])
			wrong += column[row++] !=
				 room->text[room->suffixes[i] - 1];
	KUNIT_ASSERT_TRUE_MSG(
		test,
		!wrong && inverts(room, column, &index, zd_bwt_cursors(len)) &&
			inverts(room, column, &index, 1),
		"length %u, variant %u", len, variant);
}

/* Liao et al. print "c$baab", with the marker in row 1. */
static void the_papers_example(struct kunit *test)
{
	struct sorted room = make_room(test, 5);
	struct zd_bwt_index index;
	const u8 *column;

	memcpy(room.text, "ababc", 5);
	column = zd_bwt(room.text, 5, &index, room.scratch);
	KUNIT_EXPECT_MEMEQ(test, column, "cbaab", 5);
	KUNIT_EXPECT_EQ(test, index.rank[0] + 1, 1);
	KUNIT_EXPECT_EQ(test, index.rank[1], 1);
	KUNIT_EXPECT_TRUE(test, inverts(&room, column, &index, 2));
}

/* Zeros matter most, as they look like the padding. */
static void every_short_text_of_two_letters(struct kunit *test)
{
	u32 len, bits, i;

	for (len = 1; len <= 11; len++) {
		struct sorted room = make_room(test, len);

		for (bits = 0; bits < BIT(len); bits++) {
			for (i = 0; i < len; i++)
				room.text[i] = -(bits >> i & 1);
			check(test, &room, bits);
		}
	}
}

/* Around each change in the radix's width, and in the number of cursors. */
static void every_shape_at_the_edges(struct kunit *test)
{
	static const u32 lengths[] = { 16,   17,   256,	 257,  1024, 1025,
				       4096, 4097, 8192, 8193, 8195, 16385 };
	enum zd_shape shape;
	u32 i;

	for (i = 0; i < ARRAY_SIZE(lengths); i++) {
		struct sorted room = make_room(test, lengths[i]);

		for (shape = 0; shape < ZD_SHAPES; shape++) {
			zd_shape_fill(room.text, room.len, shape, i);
			check(test, &room, shape);
		}
	}
}

/* These stay tied for the most rounds, and use every bit of a 16-bit rank. */
static void the_longest_and_most_repetitive(struct kunit *test)
{
	struct sorted room = make_room(test, ZDENSE_MAX_BLOCK);
	u32 period, i;

	for (period = 1; period <= 257; period += 128) {
		for (i = 0; i < room.len; i++)
			room.text[i] = i % period;
		check(test, &room, period);
	}

	/* Thue-Morse, then the Fibonacci word by the golden ratio. */
	for (i = 0; i < room.len; i++)
		room.text[i] = hweight32(i) % 2;
	check(test, &room, 2);
	for (i = 0; i < room.len; i++)
		room.text[i] = (i + 1) * 0x9e3779b9 < 0x9e3779b9;
	check(test, &room, 3);
}

static void any_column_fills_the_text_from_its_own_bytes(struct kunit *test)
{
	static const u32 lengths[] = { 1, 2, 3, 100, 8193 };
	struct zd_bwt_index index;
	u32 i, trial, k;
	u64 seed = 1;

	for (i = 0; i < ARRAY_SIZE(lengths); i++) {
		struct sorted room = make_room(test, lengths[i]);

		for (trial = 0; trial < 20; trial++) {
			for (k = 0; k < room.len; k++)
				room.text[k] = zd_random(&seed) % 255;
			for (k = 0; k < ZD_BWT_MAX_CURSORS; k++)
				index.rank[k] =
					trial ? zd_random(&seed) % room.len :
						room.len - 1;
			memset(room.restored, 255, room.len);
			zd_bwt_inverse(room.text, room.len, &index,
				       zd_bwt_cursors(room.len), room.restored,
				       room.inverse_scratch);
			KUNIT_ASSERT_NULL(test,
					  memchr(room.restored, 255, room.len));
		}
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(the_papers_example),
	KUNIT_CASE(every_short_text_of_two_letters),
	KUNIT_CASE(every_shape_at_the_edges),
	KUNIT_CASE(the_longest_and_most_repetitive),
	KUNIT_CASE(any_column_fills_the_text_from_its_own_bytes),
	{}
};

static struct kunit_suite bwt_suite = {
	.name = "zdense-bwt",
	.test_cases = cases,
};

kunit_test_suite(bwt_suite);
