// SPDX-License-Identifier: GPL-2.0-only
/* Chooses how each column is coded, by the entropy of a sample of its residuals. */
#include "../../common/log2.h"
#include "columns_fit.h"

/* A column is judged on a number of rows that makes about this many bytes in all. */
#define SAMPLED_BYTES 1024
#define MIN_ROWS 40

/* Prices are for one residual, in 16ths of a bit. */
#define BITS(n) (16 * (n))
#define RAW_FROM (BITS(15) / 2)
#define CARRY_BELOW BITS(4)

/* Only the channels of a pixel take the same steps. */
#define MAX_PIXEL 4

/* A sample understates the entropy by about this much for each value in it. */
#define VALUE_PRICE 12

/* In a sum of gains, the different values are counted from this bit up. */
#define VALUES_SHIFT 20

/* Rough sizes in bits: a column's fields and first byte, a table, and the states. */
#define COLUMN_BITS 21
#define TABLE_BITS 160
#define STATE_BITS 80

/* Each column adds this fraction to the size, by sharing a table. */
#define SHARING_LOSS 300

/* The prospects are checked after this many columns. */
#define CHECKED_EVERY 24

/* With so few columns each can have a table. */
#define FEW_COLUMNS (ZD_GROUPS - 2)

static u32 log2_price(u32 n)
{
	return zd_log2_256(n) / (256 / BITS(1));
}

static void start_gains(struct zd_column_fitter *f)
{
	u32 count, before = 0;

	for (count = 1; count < f->rows; count++) {
		u32 after = (count + 1) * log2_price(count + 1);

		f->gains[count] = after - before;
		before = after;
	}
	f->gains[0] = BIT(VALUES_SHIFT);
}

static struct zd_verdict judge(struct zd_column_fitter *f, const u8 *first,
			       long record, enum zd_predictor predictor)
{
	u32 rows = f->rows, log = log2_price(rows), sum = 0, values, price;
	size_t i;

	zd_column_residuals(f->sample, first, rows, record, predictor, 0);
	memset(f->counts, 0, sizeof(f->counts));
#pragma GCC unroll 4
	for (i = 0; i < rows; i++)
		sum += f->gains[f->counts[f->sample[i]]++];
	values = (sum >> VALUES_SHIFT) - 1;

	/* Where few values repeat, the sample is too small to show all 8 bits. */
	price = rows * log - sum % BIT(VALUES_SHIFT) + values * VALUE_PRICE +
		values * values * (BITS(8) - log) / rows;
	return (struct zd_verdict){ DIV_ROUND_UP(price, rows), predictor };
}

static struct zd_verdict cheaper(struct zd_verdict old, struct zd_verdict new)
{
	return new.price < old.price ? new : old;
}

/* Judge a column for each direction. Return: how much better the reversed one is. */
static int judge_column(struct zd_column_fitter *f,
			struct zd_column_verdicts *v, const u8 *first,
			long record)
{
	const u8 *last = first + (f->rows - 1) * record;
	struct zd_verdict above = { 0 };
	u32 reversed;

	v->alone = judge(f, first, record, ZD_PREDICT_NOTHING);
	if (v->alone.price) {
		above = judge(f, first, record, ZD_PREDICT_ABOVE);
		v->alone = cheaper(v->alone, above);
	}
	for (reversed = 0; reversed < 2; reversed++) {
		const u8 *start = reversed ? last : first;
		long step = reversed ? -record : record;
		struct zd_verdict best = v->alone;

		if (best.price && above.price < CARRY_BELOW)
			best = cheaper(best,
				       judge(f, start, step, ZD_PREDICT_CARRY));
		if (best.price && record > 1 && record <= MAX_PIXEL)
			best = cheaper(best,
				       judge(f, start, step, ZD_PREDICT_STEP));
		v->with_neighbour[reversed] = best;
	}
	return v->with_neighbour[0].price - v->with_neighbour[1].price;
}

/* The commonest residual if it stands out. Otherwise values start from their least. */
static u8 find_centre(struct zd_column_fitter *f, const u8 *residuals,
		      u32 count, enum zd_predictor predictor)
{
	u32 commonest = 0, least = U8_MAX, i;

	memset(f->counts, 0, sizeof(f->counts));
	for (i = 0; i < count; i++) {
		u32 value = residuals[i];

		commonest = max(commonest, ++f->counts[value] * 256U + value);
		least = min(least, value);
	}
	if (commonest / 256 * 3 >= count)
		return commonest;
	return predictor == ZD_PREDICT_NOTHING ? least : 0;
}

static bool all_equal(const u8 *bytes, u32 count)
{
	u32 differences = 0;

	while (--count)
		differences |= bytes[count] ^ bytes[0];
	return !differences;
}

static u32 group_by_price(u32 price)
{
	static const u8 limits[FEW_COLUMNS - 1] = { 10, 26, 48, 72, 96 };
	u32 group = 1, i;

	for (i = 0; i < ARRAY_SIZE(limits); i++)
		group += price >= limits[i];
	return group;
}

static void settle_column(struct zd_column_fitter *f, struct zd_columns *c,
			  u32 column, struct zd_verdict verdict,
			  const struct zd_block *block, u8 *residuals)
{
	/* Only the whole column can show that the predictor never misses. */
	u32 count = verdict.price ?
			    min_t(u32, f->rows, MIN_ROWS) :
			    zd_column_len(block->len, c->record, column);

	c->predictors[column] = verdict.predictor;
	if (verdict.price >= RAW_FROM) {
		c->predictors[column] = ZD_PREDICT_NOTHING;
		c->groups[column] = ZD_RAW_GROUP;
		c->centres[column] = 0;
		return;
	}
	zd_column_residuals(residuals,
			    zd_column_start(block, c->record, c->reversed,
					    column),
			    count, zd_signed_record(c), verdict.predictor, 0);
	c->centres[column] = find_centre(
		f, residuals, min_t(u32, count, MIN_ROWS), verdict.predictor);
	if (!verdict.price && all_equal(residuals, count))
		c->groups[column] = ZD_EXACT_GROUP;
	else
		c->groups[column] = c->record <= FEW_COLUMNS ?
					    1 + column :
					    group_by_price(verdict.price);
}

static struct zd_verdict verdict_for(const struct zd_column_fitter *f,
				     const struct zd_columns *c, u32 column,
				     u32 len)
{
	const struct zd_column_verdicts *v =
		&f->verdicts[c->reversed ? (len - 1 - column) % c->record :
					   column];

	return column ? v->with_neighbour[c->reversed] : v->alone;
}

/* @price is that of a record. The more columns share a table, the worse it fits each. */
static u32 likely_size(u32 price, u32 record, u32 records)
{
	u32 bits = price * (records - 1) / BITS(1);

	bits += bits * record / SHARING_LOSS;
	return (bits + record * COLUMN_BITS + TABLE_BITS + STATE_BITS) / 8;
}

bool zd_fit_columns(struct zd_column_fitter *f, struct zd_columns *c,
		    const struct zd_block *block, u8 *residuals, u32 rival)
{
	u32 record = c->record, records = block->len / record, price = 0,
	    column;
	u32 least = 0;
	const u8 *first;
	int lead = 0;

	/* The sample has a whole record on either side. */
	if (records < ZD_MIN_RECORDS)
		return false;
	f->rows = min(records - 2, clamp(SAMPLED_BYTES / record, (u32)MIN_ROWS,
					 (u32)ZD_MAX_SAMPLED_ROWS));
	first = block->plain + (records - f->rows) / 2 * record;
	start_gains(f);
	for (column = 0; column < record; column++) {
		const struct zd_verdict *both =
			f->verdicts[column].with_neighbour;

		/* Give up as soon as the rest would have to be far cheaper than these. */
		if (column % CHECKED_EVERY == 0 && column &&
		    likely_size(least + least * (record - column) / column * 3 /
						4,
				record, records) >= rival)
			return false;
		lead += judge_column(f, &f->verdicts[column], first + column,
				     record);
		least += min_t(u32, min(both[0].price, both[1].price), BITS(8));
	}
	c->reversed = lead > 0;

	for (column = 0; column < record; column++)
		price += min_t(u32, verdict_for(f, c, column, block->len).price,
			       BITS(8));
	if (likely_size(price, record, records) >= rival)
		return false;
	for (column = 0; column < record; column++)
		settle_column(f, c, column,
			      verdict_for(f, c, column, block->len), block,
			      residuals);
	return true;
}
