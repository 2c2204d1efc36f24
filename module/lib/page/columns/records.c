// SPDX-License-Identifier: GPL-2.0-only
/*
 * Looks for records of any length, by comparing a sample of bytes with those
 * before them. Only their top bits count, so that pixels and exponents that are
 * merely close look alike too.
 */
#include "../model/strides.h"
#include "columns.h"

#define SAMPLE 128
#define SIGNATURE_SHIFT 3

/* By chance, one count is off by up to this much. */
#define LUCK 12

/* The multiples of the record must be this far above all distances, in 16ths. */
#define MIN_LEAD (16 * 5)

/* An odd record is at most this long, and leads the distances below 4 by so many bytes. */
#define LONGEST_ODD_RECORD 24
#define ODD_LEAD 20

/* The mean count at the multiples of @record, in 16ths, less what luck may add. */
static int score_of(const u8 *alike, u32 record)
{
	u32 sum = 0, multiples = 0, distance;

	for (distance = record; distance <= ZD_MAX_RECORD; distance += record) {
		sum += alike[ZD_MAX_RECORD - distance];
		multiples++;
	}
	return (int)(16 * sum / multiples) -
	       (8 * LUCK >> zd_highest_bit(multiples) / 2);
}

/* Count the bytes of the sample that are like the one above, or on a line with two. */
static u32 count_predictable(const u8 *sample, long record)
{
	u32 count = 0;
	long i;

	for (i = 0; i < SAMPLE; i++) {
		u8 above = sample[i - record], below = sample[i + record];

		count += ((sample[i] ^ above) < BIT(SIGNATURE_SHIFT)) |
			 ((u8)(above + below) == (u8)(2 * sample[i]));
	}
	return count;
}

/*
 * A multiple of the record may have won by luck, or because a counter's low byte
 * has just gone round there. So prefer a divisor of @found that scores above
 * @least, and predicts about as many bytes of a second @sample.
 */
static u32 shortest_divisor(const u8 *sample, const u8 *alike, u32 found,
			    int least)
{
	u32 to_match = 0, record;

	for (record = 2; record <= found / 2; record++) {
		if (found % record || score_of(alike, record) <= least)
			continue;
		if (!to_match)
			to_match = count_predictable(sample, found);
		if (count_predictable(sample, record) + LUCK / 4 >= to_match)
			return record;
	}
	return found;
}

u32 zd_find_record(const struct zd_block *block, u32 rival, bool whole_words)
{
	u8 *signatures = block->scratch,
	   *alike = signatures + ZD_MAX_RECORD + SAMPLE;
	u32 most = 0, found = 0, record, i;
	const u8 *sample;
	int least, best;

	/* Two samples lie in the middle, with the longest record on either side. */
	if (block->len < 2 * (ZD_MAX_RECORD + SAMPLE))
		return 0;
	sample = block->plain + block->len / 2 - SAMPLE - ZD_MAX_RECORD;
	for (i = 0; i < ZD_MAX_RECORD + SAMPLE; i += 8)
		put_unaligned_le64(
			get_unaligned_le64(sample + i) >> SIGNATURE_SHIFT &
				ZD_EACH_BYTE(0xff >> SIGNATURE_SHIFT),
			signatures + i);
	for (i = 0; i < ZD_MAX_RECORD; i += ZD_MAX_STRIDE)
		zd_count_alike(alike + i, signatures + ZD_MAX_RECORD, SAMPLE,
			       ZD_MAX_RECORD - i, block->vector);

#pragma GCC unroll 4
	for (i = 0; i < ZD_MAX_RECORD; i++)
		most = max_t(u32, most, alike[i] << 8 | i);
	/* Below the count is ZD_MAX_RECORD less the distance that had it. */
	if (!whole_words && most % 4 == 0)
		return 0;
	most >>= 8;

	/* Suppose that each byte unlike the one above takes a byte. */
	if (block->len * (SAMPLE - most) / SAMPLE >= rival - rival / 8)
		return 0;

	least = score_of(alike, 1) + MIN_LEAD;
	best = least;
	for (record = 2; record <= ZD_MAX_RECORD; record++) {
		int score;

		if (alike[ZD_MAX_RECORD - record] + 2 * LUCK < most)
			continue;
		score = score_of(alike, record);
		if (score > best) {
			best = score;
			found = record;
		}
	}
	return shortest_divisor(sample + ZD_MAX_RECORD + SAMPLE, alike, found,
				least);
}

bool zd_has_odd_records(const struct zd_block *block)
{
	u8 *bytes = block->scratch, *alike = bytes + ZD_MAX_STRIDE + SAMPLE;
	u32 near = 0, whole = 0, odd = 0, i;
	const u8 *sample;

	if (block->len < 2 * (ZD_MAX_STRIDE + SAMPLE))
		return false;
	sample = block->plain + block->len / 2 - SAMPLE / 2 - ZD_MAX_STRIDE;
	for (i = 0; i < ZD_MAX_STRIDE + SAMPLE; i += 8)
		put_unaligned_le64(get_unaligned_le64(sample + i) &
					   ZD_EACH_BYTE(0x7f),
				   bytes + i);
	zd_count_alike(alike, bytes + ZD_MAX_STRIDE, SAMPLE, ZD_MAX_STRIDE,
		       block->vector);
	for (i = 1; i <= LONGEST_ODD_RECORD; i++) {
		u32 count = alike[ZD_MAX_STRIDE - i];

		if (i < 4)
			near = max(near, count);
		else if (i % 4)
			odd = max(odd, count);
		else
			whole = max(whole, count);
	}
	return odd >= near + ODD_LEAD && odd + LUCK > whole;
}
