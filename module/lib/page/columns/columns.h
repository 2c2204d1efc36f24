/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Method 11: a block as records of any number of bytes, coded column by column.
 * It suits what words do not fit: packed rows, pixels, and short floats. See
 * Documentation/format/columns.rst.
 *
 * Each byte column has a predictor, and what that misses by is a "residual". Less
 * the column's centre, residuals gather around 0, so columns that are about
 * equally hard to predict can share a table. With records of three bytes:
 *
 *	07 f0 01   column 0 is constant: no predictor, centre 07, nothing coded
 *	07 f8 01   column 1 counts: above, centre 08, nothing coded
 *	07 00 02   column 2 takes its carry: above with carry, nothing coded
 *
 * Carries run towards later bytes. For big-endian fields the block is reversed.
 */
#ifndef ZD_COLUMNS_H
#define ZD_COLUMNS_H

#include "../../codec.h"
#include "../rans/own_table.h"

#define ZD_RECORD_BITS 7
#define ZD_MAX_RECORD (1 << ZD_RECORD_BITS)

/* The last two look at the byte before too, so the first column cannot have them. */
enum zd_predictor {
	ZD_PREDICT_NOTHING,
	ZD_PREDICT_ABOVE,
	ZD_PREDICT_CARRY, /* above, plus what the byte before has carried */
	ZD_PREDICT_STEP, /* above, plus the step that the byte before has made */
	ZD_PREDICTORS
};

/* Group 0 has no residuals but 0, and the last is raw. The others have a table each. */
#define ZD_GROUPS 8
#define ZD_EXACT_GROUP 0
#define ZD_RAW_GROUP (ZD_GROUPS - 1)

/* A column's predictor and group are one field. */
#define ZD_COLUMN_BITS 5

/**
 * struct zd_columns - how a block is coded
 * @record: bytes in a record, from 1 to %ZD_MAX_RECORD and below the block's length
 * @reversed: the block is taken from its last byte to its first
 * @predictors: each column's enum zd_predictor
 * @groups: each column's group
 * @centres: what is taken off each column's residuals
 */
struct zd_columns {
	u32 record;
	bool reversed;
	u8 predictors[ZD_MAX_RECORD];
	u8 groups[ZD_MAX_RECORD];
	u8 centres[ZD_MAX_RECORD];
};

/*
 * What @predictor makes of the byte at @p. @next is 1, or -1 if the block is
 * reversed, and @record has the same sign.
 */
static __always_inline u8 zd_predict_byte(const u8 *p, long next, long record,
					  enum zd_predictor predictor)
{
	int step;

	if (predictor <= ZD_PREDICT_ABOVE)
		return predictor == ZD_PREDICT_ABOVE ? p[-record] : 0;
	step = (s8)(p[-next] - p[-next - record]);
	return p[-record] + (predictor == ZD_PREDICT_STEP ?
				     step :
				     (p[-next - record] + step) >> 8);
}

static inline long zd_signed_record(const struct zd_columns *c)
{
	return c->reversed ? -(long)c->record : c->record;
}

/* The bytes of @column after the first record, which is sent as it is. */
static inline u32 zd_column_len(u32 len, u32 record, u32 column)
{
	return (len - 1 - column) / record;
}

/**
 * zd_find_record() - look for records in a sample of a block
 * @block: the block, whose scratch is used
 * @rival: the length that columns would have to beat
 * @whole_words: records of a multiple of 4 bytes are wanted too
 *
 * Return: their likeliest length, or 0 if there is no sign of any that would win.
 */
u32 zd_find_record(const struct zd_block *block, u32 rival, bool whole_words);

/**
 * zd_column_residuals() - work out the residuals of a column
 * @residuals: gets them, less @centre
 * @first: the column's byte in the second record
 * @count: how many
 * @record: bytes in a record; negative if the block is reversed
 * @predictor: the predictor
 * @centre: what to take off each
 */
void zd_column_residuals(u8 *residuals, const u8 *first, u32 count, long record,
			 enum zd_predictor predictor, u8 centre);

/* The byte of @column in the second record. */
static inline u8 *zd_column_start(const struct zd_block *block, u32 record,
				  bool reversed, u32 column)
{
	return reversed ? block->plain + block->len - 1 - record - column :
			  block->plain + record + column;
}

/* Keeps the contract of that member of struct zdense_codec. */
size_t zd_columns_scratch_size(u32 block_size);

/**
 * zd_columns_encode() - code a block, if it looks like beating another attempt
 * @block: the block, which gets its coded bytes and their number
 * @record: bytes in a record
 * @rival: the length to beat
 *
 * Return: %ZD_METHOD_COLUMNS, or %ZD_METHOD_STORED if nothing was coded.
 */
enum zd_method zd_columns_encode(struct zd_block *block, u32 record, u32 rival);

/**
 * zd_columns_decode() - decode a block
 * @block: has the payload, which is overwritten, and gets the plain bytes
 *
 * Return: 0, or -EINVAL.
 */
int zd_columns_decode(const struct zd_block *block);

/**
 * zd_has_odd_records() - look for short records that are not whole words
 * @block: the block, whose scratch is used
 *
 * A spreadsheet's cells are such records. If their lengths are mixed, columns do not
 * fit, and the classifier cannot tell whether words or matches do better.
 *
 * Return: true if a sample seems to have them.
 */
bool zd_has_odd_records(const struct zd_block *block);

#endif /* ZD_COLUMNS_H */
