// SPDX-License-Identifier: GPL-2.0-only
/* Segments, plans, lone pages and fitted tables, from Documentation/format/packs.rst. */
#include "packs.h"
#include "rans_arrays.h"

#define PAGE 4096
#define CLASSES 18
#define LITERAL_CLASS 17

static uint16_t tables[CLASSES][257];
static unsigned int fitted;

static const uint16_t *table_of(unsigned int class)
{
	return fitted >> class & 1 ? tables[class] : NULL;
}

const uint16_t *segment_literal_table(void)
{
	return table_of(LITERAL_CLASS);
}

static const uint16_t *fitted_table(unsigned int map, unsigned int context)
{
	if (map < 4)
		return table_of(map);
	if (map < 6)
		return table_of(4 + context / 8 % 4 +
				4 * (context / 32 % 4 > 0));
	if (map < 14)
		return table_of(12);
	if (map < 22)
		return table_of(13 + (context < 3 ? context : 3));
	return NULL;
}

static void read_fitted_tables(struct rans *rans)
{
	unsigned int class;

	fitted = rans_field(rans, CLASSES);
	for (class = 0; class < CLASSES; class ++) {
		bool of_numbers = class < 2 || (class >= 13 && class <= 16);

		form("fitted", 2 * class + (fitted >> class & 1));
		if (table_of(class))
			rans_own_table(rans, tables[class],
				       of_numbers ? 112 : 256);
	}
}

static const uint8_t *whole_bytes(struct bit_reader *in, size_t count)
{
	size_t first = (in->bit + 7) / 8;

	must(first + count <= in->len);
	in->bit = 8 * (first + count);
	return in->bytes + first;
}

const uint8_t *segment_bytes(struct segment *segment, size_t count)
{
	return whole_bytes(&segment->raw, count);
}

static void read_lone_page(struct segment *segment, uint8_t *out, size_t len)
{
	unsigned int header = load_le(segment_bytes(segment, 2), 2);
	struct block page = { header / 4096, NULL, header % 4096 + 1, out,
			      len };

	page.payload = segment_bytes(segment, page.payload_len);
	must(page.method == 0 || page.method == 2 || page.method == 11);
	must(page.method ? page.payload_len < len : page.payload_len == len);
	if (form("lone method", page.method) == 0)
		memcpy(out, page.payload, len);
	else if (page.method == 2)
		ref_csn2(&page);
	else
		ref_columns(&page);
}

static void read_page(struct segment *segment, const struct block *block,
		      size_t start)
{
	size_t end = block->len - start < PAGE ? block->len : start + PAGE;

	if (form("new plan", field(&segment->raw, 1)))
		segment->plan = field(&segment->raw, 8);
	must(segment->plan <= LONE_PLAN);
	form("plan",
	     segment->plan < BYTES_PLAN ? segment->plan % 2 : segment->plan);
	if (segment->plan == LONE_PLAN)
		read_lone_page(segment, block->out + start, end - start);
	if (block->method == 13) {
		steps_page(segment->plan, start, end);
		return;
	}
	rans_fitted = fitted_table;
	rans_page(segment, block, start, end);
	rans_fitted = NULL;
}

void ref_pack(const struct block *block)
{
	struct bit_reader in = { block->payload, block->payload_len, 0 };
	static struct segment segment;
	size_t start = 0;

	must(block->len > PAGE);
	segment.plan = BYTES_PLAN;
	if (block->method == 12)
		rans_pages_start();
	else
		steps_start(&segment, block);
	while (start < block->len) {
		size_t pages = field(&in, 8) + 1, raw_len = field(&in, 16);
		size_t rans_len = field(&in, 16);

		form("later segment", start > 0);
		must(start + (pages - 1) * PAGE < block->len);
		segment.raw = (struct bit_reader){ whole_bytes(&in, raw_len),
						   raw_len, 0 };
		rans_start(&segment.rans, block->method == 12 ? 4 : 2,
			   whole_bytes(&in, rans_len), rans_len);
		if (block->method == 12)
			read_fitted_tables(&segment.rans);
		for (; pages; pages--, start += PAGE)
			read_page(&segment, block, start);
		must(rans_tail(&segment.rans, 0) == 0);
		must((segment.raw.bit + 7) / 8 == raw_len);
	}
	must(in.bit / 8 == block->payload_len);
}
