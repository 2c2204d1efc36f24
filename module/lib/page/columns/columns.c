// SPDX-License-Identifier: GPL-2.0-only
/* The stream of method 11. The encoder takes its parts last first. */
#include "../../common/arena.h"
#include "../../options.h"
#include "columns_fit.h"

struct coder {
	struct zd_columns *columns;
	struct zd_column_fitter *fitter;
	struct zd_own_table *own;
	u8 *residuals;
};

static size_t alloc_coder(struct coder *coder, void *scratch, u32 len)
{
	struct zd_arena arena = { .base = scratch };

	coder->columns = zd_arena_alloc(&arena, sizeof(*coder->columns));
	coder->fitter = zd_arena_alloc(&arena, sizeof(*coder->fitter));
	coder->own = zd_arena_alloc(&arena, sizeof(*coder->own));
	coder->residuals = zd_arena_alloc(&arena, len);
	return arena.peak;
}

size_t zd_columns_scratch_size(u32 block_size)
{
	struct coder coder;

	return alloc_coder(&coder, NULL, block_size);
}

static __always_inline void subtract(u8 *residuals, const u8 *p, size_t count,
				     long record, enum zd_predictor predictor,
				     u8 centre)
{
	long next = record < 0 ? -1 : 1;
	long i;

	for (i = 0; i < count; i++)
		residuals[i] = p[i * record] - centre -
			       zd_predict_byte(p + i * record, next, record,
					       predictor);
}

static __always_inline void add(u8 *p, const u8 *residuals, size_t count,
				long record, enum zd_predictor predictor,
				u8 centre)
{
	long next = record < 0 ? -1 : 1, i;

	for (i = 0; i < count; i++)
		p[i * record] = residuals[i] + centre +
				zd_predict_byte(p + i * record, next, record,
						predictor);
}

/* Call @loop with a constant predictor, so that each has a loop of its own. */
#define BY_PREDICTOR(loop, to, from, count, record, predictor, centre)    \
	do {                                                              \
		if ((predictor) == ZD_PREDICT_NOTHING)                    \
			loop(to, from, count, record, ZD_PREDICT_NOTHING, \
			     centre);                                     \
		else if ((predictor) == ZD_PREDICT_ABOVE)                 \
			loop(to, from, count, record, ZD_PREDICT_ABOVE,   \
			     centre);                                     \
		else if ((predictor) == ZD_PREDICT_CARRY)                 \
			loop(to, from, count, record, ZD_PREDICT_CARRY,   \
			     centre);                                     \
		else                                                      \
			loop(to, from, count, record, ZD_PREDICT_STEP,    \
			     centre);                                     \
	} while (0)

void zd_column_residuals(u8 *residuals, const u8 *first, u32 count, long record,
			 enum zd_predictor predictor, u8 centre)
{
	BY_PREDICTOR(subtract, residuals, first, count, record, predictor,
		     centre);
}

/* Append the residuals of a group's columns. Return: their new end. */
static u8 *gather_group(u8 *residuals, const struct zd_columns *c, u32 group,
			const struct zd_block *block)
{
	u32 column;

	for (column = 0; column < c->record; column++) {
		u32 count = zd_column_len(block->len, c->record, column);

		if (c->groups[column] != group || !count)
			continue;
		zd_column_residuals(residuals,
				    zd_column_start(block, c->record,
						    c->reversed, column),
				    count, zd_signed_record(c),
				    c->predictors[column], c->centres[column]);
		residuals += count;
	}
	return residuals;
}

static u8 *first_record(const struct zd_columns *c,
			const struct zd_block *block)
{
	return block->plain + (c->reversed ? block->len - c->record : 0);
}

enum zd_method zd_columns_encode(struct zd_block *block, u32 record, u32 rival)
{
	struct zd_x4_encoder rans;
	struct zd_byte_map map;
	struct zd_columns *c;
	struct coder coder;
	u32 group, column;
	u8 *raw;

	alloc_coder(&coder, block->scratch, block->len);
	c = coder.columns;
	c->record = record;
	if (!zd_fit_columns(coder.fitter, c, block, coder.residuals, rival))
		return ZD_METHOD_STORED;
	zd_trace_number(block, "bytes in a record", record);
	zd_trace(block, "predictors", c->predictors, record);
	zd_trace(block, "groups", c->groups, record);

	memcpy(block->coded, first_record(c, block), record);
	raw = gather_group(block->coded + record, c, ZD_RAW_GROUP, block);
	zd_x4_begin(&rans, block->coded, raw - block->coded, block->len - 1);

	map = zd_own_map(coder.own);
	for (group = ZD_RAW_GROUP - 1; group > ZD_EXACT_GROUP; group--) {
		u32 count = gather_group(coder.residuals, c, group, block) -
			    coder.residuals;

		if (!count)
			continue;
		zd_count_symbols(coder.own, coder.residuals, count);
		zd_own_table_fit(coder.own, 256, count);
		zd_put_bytes(&rans, &map, NULL, coder.residuals, count);
		zd_put_own_table(&rans, coder.own, 256);
	}
	for (column = record; column--;) {
		if (c->groups[column] != ZD_RAW_GROUP)
			zd_x4_put_field(&rans, c->centres[column], 8);
		zd_x4_put_field(&rans,
				ZD_PREDICTORS * c->groups[column] +
					c->predictors[column],
				ZD_COLUMN_BITS);
	}
	zd_x4_put_field(&rans, 2 * (record - 1) + c->reversed,
			ZD_RECORD_BITS + 1);
	block->coded_len = zd_x4_end(&rans);
	return block->coded_len ? ZD_METHOD_COLUMNS : ZD_METHOD_STORED;
}

/* @sizes gets the number of residuals in each group. */
static bool take_columns(struct zd_x4_decoder *rans, struct zd_columns *c,
			 u32 len, u32 *sizes)
{
	u32 field = zd_x4_take_field(rans, ZD_RECORD_BITS + 1), column;

	c->record = field / 2 + 1;
	c->reversed = field % 2;
	if (c->record >= len)
		return false;
	for (column = 0; column < c->record; column++) {
		field = zd_x4_take_field(rans, ZD_COLUMN_BITS);
		c->predictors[column] = field % ZD_PREDICTORS;
		c->groups[column] = field / ZD_PREDICTORS;
		c->centres[column] = c->groups[column] == ZD_RAW_GROUP ?
					     0 :
					     zd_x4_take_field(rans, 8);
		sizes[c->groups[column]] +=
			zd_column_len(len, c->record, column);
	}
	return c->predictors[0] <= ZD_PREDICT_ABOVE;
}

int zd_columns_decode(const struct zd_block *block)
{
	u32 sizes[ZD_GROUPS] = {}, group, column, raw_len;
	const u8 *next[ZD_GROUPS];
	struct zd_x4_decoder rans;
	struct zd_bit_reader raw;
	struct zd_byte_map map;
	struct zd_columns *c;
	struct coder coder;
	u8 *residuals;

	alloc_coder(&coder, block->scratch, block->len);
	c = coder.columns;
	zd_x4_start(&rans, block->coded, block->coded_len);
	if (!take_columns(&rans, c, block->len, sizes))
		return -EINVAL;

	map = zd_own_map(coder.own);
	residuals = memset(coder.residuals, 0, sizes[ZD_EXACT_GROUP]);
	for (group = 0; group < ZD_RAW_GROUP; group++) {
		if (group != ZD_EXACT_GROUP && sizes[group] &&
		    (!zd_take_own_table(&rans, coder.own, 256) ||
		     !zd_take_bytes(&rans, &map, NULL, residuals,
				    sizes[group])))
			return -EINVAL;
		next[group] = residuals;
		residuals += sizes[group];
	}
	raw_len = zd_x4_raw_bits(&rans, block->coded, &raw);
	raw.position = 8 * (c->record + sizes[ZD_RAW_GROUP]);
	if (!raw_len || !zd_x4_finished(&raw, raw_len))
		return -EINVAL;
	next[ZD_RAW_GROUP] = raw.start + c->record;

	memcpy(first_record(c, block), raw.start, c->record);
	for (column = 0; column < c->record; column++) {
		u32 count = zd_column_len(block->len, c->record, column);

		if (!count)
			break;
		group = c->groups[column];
		BY_PREDICTOR(add,
			     zd_column_start(block, c->record, c->reversed,
					     column),
			     next[group], count, zd_signed_record(c),
			     c->predictors[column], c->centres[column]);
		next[group] += count;
	}
	return 0;
}
