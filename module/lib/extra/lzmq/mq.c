// SPDX-License-Identifier: GPL-2.0-only
/* The MQ coder. */
#include "mq.h"

#define MIN_INTERVAL 0x8000
#define CARRY BIT(27)

/**
 * struct estimate - a row of table E.1 of T.88
 * @share: Qe, the less probable bit's part of the interval
 * @after_likely: NMPS, the next row if the more probable bit causes a shift
 * @after_unlikely: NLPS, the next row after the less probable bit
 * @switches: SWITCH, the less probable bit then becomes the more probable
 */
struct estimate {
	u16 share;
	u8 after_likely;
	u8 after_unlikely;
	bool switches;
};

static const struct estimate estimates[] = {
	{ 0x5601, 1, 1, 1 },   { 0x3401, 2, 6, 0 },   { 0x1801, 3, 9, 0 },
	{ 0x0ac1, 4, 12, 0 },  { 0x0521, 5, 29, 0 },  { 0x0221, 38, 33, 0 },
	{ 0x5601, 7, 6, 1 },   { 0x5401, 8, 14, 0 },  { 0x4801, 9, 14, 0 },
	{ 0x3801, 10, 14, 0 }, { 0x3001, 11, 17, 0 }, { 0x2401, 12, 18, 0 },
	{ 0x1c01, 13, 20, 0 }, { 0x1601, 29, 21, 0 }, { 0x5601, 15, 14, 1 },
	{ 0x5401, 16, 14, 0 }, { 0x5101, 17, 15, 0 }, { 0x4801, 18, 16, 0 },
	{ 0x3801, 19, 17, 0 }, { 0x3401, 20, 18, 0 }, { 0x3001, 21, 19, 0 },
	{ 0x2801, 22, 19, 0 }, { 0x2401, 23, 20, 0 }, { 0x2201, 24, 21, 0 },
	{ 0x1c01, 25, 22, 0 }, { 0x1801, 26, 23, 0 }, { 0x1601, 27, 24, 0 },
	{ 0x1401, 28, 25, 0 }, { 0x1201, 29, 26, 0 }, { 0x1101, 30, 27, 0 },
	{ 0x0ac1, 31, 28, 0 }, { 0x09c1, 32, 29, 0 }, { 0x08a1, 33, 30, 0 },
	{ 0x0521, 34, 31, 0 }, { 0x0441, 35, 32, 0 }, { 0x02a1, 36, 33, 0 },
	{ 0x0221, 37, 34, 0 }, { 0x0141, 38, 35, 0 }, { 0x0111, 39, 36, 0 },
	{ 0x0085, 40, 37, 0 }, { 0x0049, 41, 38, 0 }, { 0x0025, 42, 39, 0 },
	{ 0x0015, 43, 40, 0 }, { 0x0009, 44, 41, 0 }, { 0x0005, 45, 42, 0 },
	{ 0x0001, 45, 43, 0 }, { 0x5601, 46, 46, 0 },
};

static void adapt(u8 *context, bool was_likely)
{
	const struct estimate *estimate = &estimates[*context / 2];
	bool likely = *context & 1;

	if (was_likely)
		*context = 2 * estimate->after_likely + likely;
	else
		*context = 2 * estimate->after_unlikely +
			   (likely != estimate->switches);
}

void zd_mq_start_encoder(struct zd_mq_encoder *mq, u8 *out, u32 capacity)
{
	*mq = (struct zd_mq_encoder){ .interval = MIN_INTERVAL,
				      .spare = 12,
				      .out = out,
				      .len = U32_MAX,
				      .capacity = capacity };
}

static void hold_byte(struct zd_mq_encoder *mq, u8 byte)
{
	if (mq->len < mq->capacity)
		mq->out[mq->len] = mq->held;
	mq->len++;
	mq->held = byte;
}

/* The byte after 0xff has seven bits, and its top bit takes any carry. */
static void put_byte(struct zd_mq_encoder *mq)
{
	u32 shift;

	if (mq->held != U8_MAX && mq->code & CARRY) {
		mq->held++;
		mq->code -= CARRY;
	}
	mq->spare = mq->held == U8_MAX ? 7 : 8;
	shift = 27 - mq->spare;
	hold_byte(mq, mq->code >> shift);
	mq->code &= BIT(shift) - 1;
}

void zd_mq_put(struct zd_mq_encoder *mq, u8 *context, bool bit)
{
	u32 share = estimates[*context / 2].share, rest = mq->interval - share;
	bool is_likely = bit == (*context & 1);

	/* The likely bit gets the larger part, whichever that is. */
	if (is_likely == (rest >= share)) {
		mq->code += share;
		mq->interval = rest;
	} else {
		mq->interval = share;
	}
	if (mq->interval >= MIN_INTERVAL)
		return;

	adapt(context, is_likely);
	do {
		mq->interval *= 2;
		mq->code *= 2;
		if (!--mq->spare)
			put_byte(mq);
	} while (mq->interval < MIN_INTERVAL);
}

u32 zd_mq_finish(struct zd_mq_encoder *mq)
{
	u32 end = mq->code + mq->interval, i;

	/* End in as many ones as the interval allows: a decoder adds ones. */
	mq->code |= U16_MAX;
	if (mq->code >= end)
		mq->code -= MIN_INTERVAL;
	for (i = 0; i < 2; i++) {
		mq->code <<= mq->spare;
		put_byte(mq);
	}
	if (mq->held != U8_MAX)
		hold_byte(mq, U8_MAX);
	hold_byte(mq, 0xac);
	hold_byte(mq, 0);
	return mq->len;
}

static u32 byte_at(const struct zd_mq_decoder *mq, u32 pos)
{
	return pos < mq->len ? mq->in[pos] : U8_MAX;
}

static void take_byte(struct zd_mq_decoder *mq)
{
	bool stuffed = byte_at(mq, mq->pos) == U8_MAX;
	u32 byte = byte_at(mq, mq->pos + 1);

	if (stuffed && byte > 0x8f) {
		/* A marker: stay before it, and supply ones. */
		mq->code += 0xff00;
		mq->spare = 8;
		return;
	}
	mq->pos++;
	mq->code += byte << (8 + stuffed);
	mq->spare = 8 - stuffed;
}

void zd_mq_start_decoder(struct zd_mq_decoder *mq, const u8 *in, u32 len)
{
	*mq = (struct zd_mq_decoder){ .interval = MIN_INTERVAL,
				      .in = in,
				      .len = len };
	mq->code = byte_at(mq, 0) << 16;
	take_byte(mq);
	mq->code <<= 7;
	mq->spare -= 7;
}

bool zd_mq_take(struct zd_mq_decoder *mq, u8 *context)
{
	u32 share = estimates[*context / 2].share, rest = mq->interval - share;
	bool upper = mq->code >> 16 >= share;
	bool is_likely = upper == (rest >= share);
	bool bit = is_likely == (*context & 1);

	mq->code -= upper ? share << 16 : 0;
	mq->interval = upper ? rest : share;
	if (mq->interval >= MIN_INTERVAL)
		return bit;

	adapt(context, is_likely);
	do {
		if (!mq->spare)
			take_byte(mq);
		mq->interval *= 2;
		mq->code *= 2;
		mq->spare--;
	} while (mq->interval < MIN_INTERVAL);
	return bit;
}
