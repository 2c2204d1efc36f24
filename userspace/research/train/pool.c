// SPDX-License-Identifier: GPL-2.0-only
/* Clusters contexts by the bits that they would spend under one another's table. */
#include <math.h>
#include <stdlib.h>

#include "../../../module/lib/page/rans/byte_table.h"
#include "pool.h"

#define REFINEMENTS 3

/* Each row is taken to have seen this many more symbols, like its family's. */
#define ROW_PRIOR 8.0

struct zd_byte_table zd_byte_tables[ZD_BYTE_TABLES];

struct clusters {
	const struct family *family;
	u32 count;
	double overall[256];
	double counts[ZD_BYTE_TABLES][256];
	double bits[ZD_BYTE_TABLES][256];
};

static void to_bits(const double *counts, u32 symbols, double *bits)
{
	double total = 1e-9;
	u32 s;

	for (s = 0; s < symbols; s++)
		total += counts[s];
	for (s = 0; s < symbols; s++)
		bits[s] = -log2(counts[s] / total + 0.5 / ZD_RANS_TOTAL);
}

static double row_price(const struct clusters *c, const double *row,
			const double *bits)
{
	double price = 0;
	u32 s;

	for (s = 0; s < c->family->symbols; s++)
		price += (row[s] + c->overall[s]) * bits[s];
	return price;
}

/* Move each row to its cheapest cluster, and refit the clusters. */
static void refine(struct clusters *c)
{
	const struct family *family = c->family;
	u32 r, k, s;

	memset(c->counts, 0, sizeof(c->counts));
	for (r = 0; r < family->row_count; r++) {
		const double *row = family->counts[r];
		double lowest = INFINITY;

		for (k = 0; k < c->count; k++) {
			double price = row_price(c, row, c->bits[k]);

			if (price < lowest) {
				lowest = price;
				family->table_of[r] = k;
			}
		}
		for (s = 0; s < family->symbols; s++)
			c->counts[family->table_of[r]][s] +=
				row[s] + c->overall[s];
	}
	for (k = 0; k < c->count; k++)
		to_bits(c->counts[k], family->symbols, c->bits[k]);
}

/* Start a new cluster from the row that loses most by sharing. */
static void split(struct clusters *c, const double *price_alone)
{
	const struct family *family = c->family;
	double most = -INFINITY;
	u32 worst = 0, r;

	for (r = 0; r < c->family->row_count; r++) {
		double loss = row_price(c, family->counts[r],
					c->bits[family->table_of[r]]) -
			      price_alone[r];

		if (loss > most) {
			most = loss;
			worst = r;
		}
	}
	to_bits(family->counts[worst], c->family->symbols, c->bits[c->count++]);
}

static int by_value(const void *a, const void *b)
{
	u64 x = *(const u64 *)a, y = *(const u64 *)b;

	return (x > y) - (x < y);
}

/* The rarest symbols get the single slots, and the others whole groups. */
static void fill_table(struct zd_byte_table *table, const double *counts,
		       u32 symbols)
{
	u32 slots[256], start = 0, singles = 0, i;
	u64 order[256], sorted[256];

	for (i = 0; i < symbols; i++)
		order[i] = (u64)(16 * counts[i]) << 8 | i;
	qsort(order, symbols, sizeof(*order), by_value);
	for (i = 0; i < symbols; i++)
		sorted[i] = order[i] >> 8;

	normalise_counts(sorted, symbols, ZD_RANS_TOTAL, slots);
	while (start + slots[singles] <= ZD_SINGLE_SLOTS)
		start += slots[singles++];
	sorted[singles] -=
		sorted[singles] * (ZD_SINGLE_SLOTS - start) / slots[singles];
	normalise_counts(sorted + singles, symbols - singles,
			 ZD_LOOKUP_SIZE - ZD_SINGLE_SLOTS, slots + singles);
	for (i = singles; i < symbols; i++)
		slots[i] *= ZD_SLOT_GROUP;
	slots[singles] += ZD_SINGLE_SLOTS - start;

	memset(table, 0, sizeof(*table));
	for (i = 0, start = 0; i < symbols; start += slots[i++])
		table->slots[(u8)order[i]] =
			(struct zd_slots){ start, slots[i] };
	for (i = 0; i < symbols; i++)
		for (start = 0; start < table->slots[i].count; start++)
			table->lookup[zd_lookup_index(table->slots[i].start +
						      start)] = i;
}

void fit_family(const struct family *family, u32 first)
{
	double *price_alone = zeroed_array(family->row_count, sizeof(double));
	struct clusters *c = zeroed_array(1, sizeof(*c));
	double total = 1e-9, bits[256];
	u32 r, s, i;

	c->family = family;
	for (r = 0; r < family->row_count; r++) {
		for (s = 0; s < family->symbols; s++) {
			c->overall[s] += family->counts[r][s];
			total += family->counts[r][s];
		}
	}
	for (s = 0; s < family->symbols; s++)
		c->overall[s] *= ROW_PRIOR / total;
	for (r = 0; r < family->row_count; r++) {
		to_bits(family->counts[r], family->symbols, bits);
		price_alone[r] = row_price(c, family->counts[r], bits);
	}

	c->count = 1;
	refine(c);
	while (c->count < family->tables) {
		split(c, price_alone);
		for (i = 0; i < REFINEMENTS; i++)
			refine(c);
	}

	for (i = 0; i < c->count; i++)
		fill_table(&zd_byte_tables[first + i], c->counts[i],
			   family->symbols);
	for (r = 0; r < family->row_count; r++)
		family->table_of[r] += first;
	free(c);
	free(price_alone);
}
