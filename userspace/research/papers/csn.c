// SPDX-License-Identifier: GPL-2.0-only
/* Te et al.: CSN against range and order, on decimal text, and on readings. */
#include <math.h>

#include "../../../kunit/csn2/csn1.h"
#include "papers.h"

#define MAX_VALUES 4096

/* The paper stores each of T and M as a 32-bit integer. */
#define FIELD_SIZE 4

static u32 values[MAX_VALUES];

static size_t words_size(const struct zd_csn_range *range, u32 count)
{
	static u8 words[sizeof(values) + sizeof(u64)];
	static u32 decoded[MAX_VALUES + ZD_CSN_SLACK];
	struct zd_bit_reader reader = { .start = words };
	struct zd_bit_writer writer = { .next = words };

	if (!zd_csn_put(&writer, words + sizeof(values), range, values,
			count) ||
	    !zd_csn_take(&reader, sizeof(values), range, decoded, count) ||
	    memcmp(values, decoded, count * sizeof(*values)))
		die("CSN did not restore a list");
	return zd_bits_end(&writer) - words;
}

/* One M and T for all the values and nothing else, as in the paper. */
static struct zd_csn_range plain_range(u32 count)
{
	struct zd_csn_bounds bounds;

	zd_csn_measure(&bounds, values, count, 0, false);
	return (struct zd_csn_range){ .low = bounds.least,
				      .span = bounds.most - bounds.least };
}

static void start_integers(void)
{
	table_row("Values\tBytes\tT\tCSN-1\tCSN-2\tSaving\tcsn2\tzstd -3");
}

static void integers_row(const char *name, u32 count)
{
	struct zd_csn_range first, second = plain_range(count);
	size_t size = 2 * FIELD_SIZE + words_size(&second, count);
	char csn1[24] = "none";
	struct data data = {};
	u32 i;

	for (i = 0; i < count; i++)
		data_append(&data, &(u32){ htole32(values[i]) }, sizeof(u32));
	if ((s32)second.low > 0 && zd_csn1_range(&first, values, count))
		snprintf(csn1, sizeof(csn1), "%zu",
			 FIELD_SIZE + words_size(&first, count));
	table_row("%s\t%zu\t%llu\t%s\t%zu\t%.1f%%\t%zu\t%zu", name, data.len,
		  zd_csn_radix(&second), csn1, size,
		  100 - 100.0 * size / data.len,
		  coded_size("csn2", &data, NULL),
		  coded_size("zstd", &data, NULL));
	free(data.bytes);
}

static void count_from(u32 first, int step, u32 count)
{
	u32 i;

	for (i = 0; i < count; i++)
		values[i] = first + i * step;
}

static void draw(u64 seed, int low, int high, u32 count)
{
	u32 i;

	for (i = 0; i < count; i++)
		values[i] = random_between(&seed, low, high);
	values[count / 3] = low;
	values[count / 2] = high;
}

/* A daily swing about @mean, under a little noise. */
static void take_readings(u64 seed, int mean, int swing, u32 count)
{
	u32 i;

	for (i = 0; i < count; i++)
		values[i] = mean + lround(swing * sin(2 * M_PI * i / 288)) +
			    random_between(&seed, -1, 1);
}

static void integer_table(void)
{
	start_integers();
	count_from(1, 1, 800);
	integers_row("1 to 200", 200);
	integers_row("1 to 400", 400);
	integers_row("1 to 800", 800);
	count_from(200, -1, 200);
	integers_row("200 to 1", 200);
	draw(1, 1, 200, 200);
	integers_row("random, 1 to 200", 200);
	take_readings(2, 5, 12, 1024);
	integers_row("temperature", 1024);
	take_readings(3, 90, 30, 1024);
	integers_row("pulse", 1024);
	table_print("32-bit integers: range, order and readings");
}

static void text_row(const char *name, int width, const char *separator,
		     u32 count)
{
	struct data text = {};
	size_t size;
	u32 i;

	for (i = 0; i < count; i++)
		data_printf(&text, "%0*d%s", width, (s32)values[i], separator);
	size = coded_size("csn2", &text, NULL);
	table_row("%s\t%zu\t%zu\t%.1f%%\t%zu\t%zu", name, text.len, size,
		  100 - 100.0 * size / text.len,
		  coded_size("deflate", &text, NULL),
		  coded_size("zstd", &text, NULL));
	free(text.bytes);
}

static void decimal_text(void)
{
	struct data prose = data_from_file(PROSE_FILE);
	size_t size = coded_size("csn2", &prose, NULL);

	table_row("Text\tBytes\tcsn2\tSaving\tdeflate -6\tzstd -3");
	count_from(1, 1, 800);
	text_row("1 to 800, spaces", 1, " ", 800);
	draw(4, 1, 800, MAX_VALUES);
	text_row("random, 1 to 800, spaces", 1, " ", MAX_VALUES);
	text_row("the same in six digits, commas", 6, ", ", MAX_VALUES);
	take_readings(2, 5, 12, MAX_VALUES);
	text_row("temperature, CRLF", 1, "\r\n", MAX_VALUES);
	table_row("English prose\t%zu\t%zu\t%.1f%%\t%zu\t%zu", prose.len, size,
		  100 - 100.0 * size / prose.len,
		  coded_size("deflate", &prose, NULL),
		  coded_size("zstd", &prose, NULL));
	table_print("Integers as decimal text");
	free(prose.bytes);
}

void csn_experiment(void)
{
	integer_table();
	decimal_text();
}
