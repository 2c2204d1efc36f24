// SPDX-License-Identifier: GPL-2.0-only
/* Method 11, from Documentation/format/columns.rst. */
#include "rans_arrays.h"

#define RAW_GROUP 7

static struct column {
	unsigned int predictor, group, centre;
} columns[128];

/* Each byte's residual at first, and then the byte. */
static uint8_t y[MAX_BLOCK];
static size_t record, len;

static size_t read_columns(struct rans *rans)
{
	size_t c, i, raw_count = record;

	for (c = 0; c < record; c++) {
		unsigned int both = rans_field(rans, 5);

		columns[c].predictor = form("predictor", both % 4);
		columns[c].group = form("group", both / 4);
		columns[c].centre = both / 4 == RAW_GROUP ? 0 :
							    rans_field(rans, 8);
	}
	must(columns[0].predictor < 2);
	for (i = record; i < len; i++)
		raw_count += columns[i % record].group == RAW_GROUP;
	return raw_count;
}

/* From the symbols, or from @raw if there is one. */
static void read_group(struct rans *rans, struct bit_reader *raw,
		       unsigned int group)
{
	uint16_t starts[257];
	size_t count = 0, c, i;

	for (c = 0; c < record; c++) {
		for (i = c + record; i < len && columns[c].group == group;
		     i += record) {
			if (!raw && !count++)
				rans_own_table(rans, starts, 256);
			y[i] = raw ? field(raw, 8) : rans_symbol(rans, starts);
		}
	}
}

static int prediction(size_t i, unsigned int predictor)
{
	int step, sum;

	if (predictor < 2)
		return predictor ? y[i - record] : 0;
	step = (y[i - 1] - y[i - 1 - record] + 384) % 256 - 128;
	sum = y[i - 1 - record] + step;
	return y[i - record] +
	       (predictor == 3 ? step : (sum > 255) - (sum < 0));
}

void ref_columns(const struct block *block)
{
	struct bit_reader raw;
	size_t raw_count, i;
	struct rans rans;
	unsigned int head;
	bool reversed;

	rans_start(&rans, 4, block->payload, block->payload_len);
	head = rans_field(&rans, 8);
	reversed = form("reversed", head % 2);
	record = head / 2 + 1;
	len = block->len;
	must(record < len);
	raw_count = read_columns(&rans);

	memset(y, 0, len);
	for (i = 1; i < RAW_GROUP; i++)
		read_group(&rans, NULL, i);
	raw = rans_raw_bytes(&rans, raw_count);
	for (i = 0; i < record; i++)
		y[reversed ? record - 1 - i : i] = field(&raw, 8);
	read_group(&rans, &raw, RAW_GROUP);

	for (i = record; i < len; i++)
		y[i] += columns[i % record].centre +
			prediction(i, columns[i % record].predictor);
	for (i = 0; i < len; i++)
		block->out[reversed ? len - 1 - i : i] = y[i];
}
