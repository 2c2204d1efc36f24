// SPDX-License-Identifier: GPL-2.0-only
/*
 * Pages that a model of words could get badly wrong. zdense-fast replaces plain
 * LZ coders, so it must do about as well as one on these too.
 */
#include "../fixture.h"

#define HASH_BITS 12

static u32 length_bytes(u32 length)
{
	return length < 15 ? 0 : 1 + (length - 15) / 255;
}

/* The bytes that a greedy parse takes in LZ4's format. */
static u32 plain_lz_size(const u8 *page, u16 *table)
{
	u32 size = 0, anchor = 0, pos = 1;

	memset(table, 0, sizeof(*table) << HASH_BITS);
	while (pos + 4 <= PAGE) {
		u16 *entry =
			&table[get_unaligned_le32(page + pos) * 2654435761U >>
			       (32 - HASH_BITS)];
		u32 earlier = *entry, len = 0;

		*entry = pos;
		while (pos + len < PAGE &&
		       page[earlier + len] == page[pos + len])
			len++;
		if (len < 4) {
			pos++;
			continue;
		}
		size += 3 + length_bytes(pos - anchor) + pos - anchor +
			length_bytes(len - 4);
		pos += len;
		anchor = pos;
	}
	return size + 1 + length_bytes(PAGE - anchor) + PAGE - anchor;
}

/* Return: the size by plain LZ. The fixture gets zdense-fast's stream. */
static u32 code_both_ways(struct zd_fixture *fixture)
{
	zd_fixture_round_trip(fixture, PAGE);
	return plain_lz_size(fixture->plain, (u16 *)fixture->spare);
}

/* The streams' lengths and the bitmap cost some bytes, however little is coded. */
static u32 allowance(u32 lz)
{
	return lz + lz / 8 + 64;
}

static void expect_small(struct kunit *test, u32 turn)
{
	struct zd_fixture *fixture = test->priv;
	u32 lz = code_both_ways(fixture);

	KUNIT_EXPECT_LE_MSG(test, fixture->coded_len, allowance(lz), "turn %u",
			    turn);
}

static void fill_repeats(u8 *page, enum zd_shape shape, u64 *seed)
{
	u32 most = zd_random(seed) % 2 ? 100 : PAGE / 2;
	u32 period = zd_random(seed) % most | 1, i;

	zd_shape_fill(page, period, shape, zd_random(seed));
	for (i = period; i < PAGE; i++)
		page[i] = page[i - period];
}

static void noise_repeats_at_odd_distances(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u64 seed = 1;
	u32 turn;

	for (turn = 0; turn < 300; turn++) {
		fill_repeats(fixture->plain, (enum zd_shape)ZD_SAMPLE_NOISE,
			     &seed);
		expect_small(test, turn);
	}
}

/*
 * Where what repeats has matches or words of its own, either coder may be content
 * with those and miss the long repeat. So this holds of nearly all pages only.
 */
static void anything_repeats_at_odd_distances(struct kunit *test)
{
	const u32 pages = 40 * ZD_SHAPES;
	struct zd_fixture *fixture = test->priv;
	u32 ours = 0, theirs = 0, larger = 0, turn, lz;
	u64 seed = 4;

	for (turn = 0; turn < pages; turn++) {
		fill_repeats(fixture->plain, turn % ZD_SHAPES, &seed);
		lz = code_both_ways(fixture);
		ours += fixture->coded_len;
		theirs += lz;
		larger += fixture->coded_len > allowance(lz);
	}
	KUNIT_EXPECT_LE(test, ours, theirs);
	KUNIT_EXPECT_LE(test, larger, pages / 25);
}

static void zeros_around_noise(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u32 turn;
	u64 seed = 2;

	for (turn = 0; turn < 300; turn++) {
		u32 len = zd_random(&seed) % PAGE;

		memset(fixture->plain, 0, PAGE);
		zd_sample_fill(fixture->plain + zd_random(&seed) % (PAGE - len),
			       len, ZD_SAMPLE_NOISE, turn);
		expect_small(test, turn);
	}
}

/* The bits of a decimal fraction repeat, but not as a whole word. */
static void prices_as_doubles(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u64 seed = 7;
	u32 i;

	for (i = 0; i < PAGE; i += 8) {
		/* From 256.00 up to 512, with 44 bits after the point. */
		u64 cents = (u32)zd_random(&seed) % 25600;

		put_unaligned_le64(0x4070ULL << 48 |
					   div_u64((cents << 44) + 50, 100),
				   fixture->plain + i);
	}
	expect_small(test, 0);
}

static void nearly_empty_pages(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u32 turn, i;
	u64 seed = 3;

	for (turn = 0; turn < 300; turn++) {
		memset(fixture->plain, turn % 4 ? 0 : turn, PAGE);
		for (i = 0; i < turn % 13; i++)
			zd_shape_fill(
				fixture->plain + zd_random(&seed) % (PAGE - 16),
				1 + turn % 16, turn % ZD_SHAPES, turn + i);
		expect_small(test, turn);
	}
}

static int make_fixture(struct kunit *test)
{
	return zd_fixture_init_with(test, &zd_zdense_fast_codec);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(noise_repeats_at_odd_distances),
	KUNIT_CASE(anything_repeats_at_odd_distances),
	KUNIT_CASE(zeros_around_noise),
	KUNIT_CASE(prices_as_doubles),
	KUNIT_CASE(nearly_empty_pages),
	{},
};

static struct kunit_suite fast_size_suite = {
	.name = "zdense-fast-size",
	.init = make_fixture,
	.test_cases = cases,
};

kunit_test_suite(fast_size_suite);
