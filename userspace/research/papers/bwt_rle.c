// SPDX-License-Identifier: GPL-2.0-only
/* Fateenkov: a Shannon code's figures with and without BWT and RLE. */
#include <math.h>

#include "../../../module/lib/extra/bwt_rle/rotations.h"
#include "../../../module/lib/extra/bwt_rle/run_pairs.h"
#include "../../../module/lib/extra/bwt_rle/shannon.h"
#include "papers.h"

#define PAPER_LEN 583

/* Where the GPL's preamble starts, after the centred headings. */
#define PROSE_START "The GNU General Public License is a free"

/* Bytes are those of the words and the table, with @more_bits beside them. */
static void add_row(const char *name, const u8 *symbols, u32 count,
		    u32 more_bits)
{
	struct zd_shannon code;
	double entropy = 0, mean;
	int i;

	zd_shannon_fit(&code, symbols, count);
	for (i = 0; i < 256; i++)
		if (code.counts[i])
			entropy += log2((double)count / code.counts[i]) *
				   code.counts[i] / count;
	mean = (double)code.word_bits / count;
	table_row("%s\t%u\t%.3f\t%.3f\t%.3f\t%u", name, count, entropy, mean,
		  mean - entropy,
		  DIV_ROUND_UP(code.table_bits + code.word_bits + more_bits,
			       8));
}

static void add_rows(const char *name, const u8 *text, u32 len)
{
	static u8 column[ZDENSE_MAX_BLOCK], symbols[ZDENSE_MAX_BLOCK];
	static u8 counts[ZDENSE_MAX_BLOCK];
	void *scratch = xzalloc(ZD_ROTATIONS_SCRATCH(len));
	struct zd_run_pairs pairs = { .symbols = symbols, .counts = counts };
	struct zd_shannon code;
	char label[64];

	add_row(name, text, len, 0);
	zd_sort_rotations(text, len, column, scratch);
	zd_to_run_pairs(&pairs, column, len);
	zd_shannon_fit(&code, counts, pairs.count);
	snprintf(label, sizeof(label), "%s, BWT and RLE", name);
	add_row(label, symbols, pairs.count,
		code.table_bits + code.word_bits + 2 * fls(len - 1));
	free(scratch);
}

void bwt_rle_experiment(void)
{
	struct data prose = data_from_file(PROSE_FILE);
	struct data source = data_from_file(C_SOURCE_FILE);
	const u8 *start = (u8 *)strstr((char *)prose.bytes, PROSE_START);
	u8 repeated[PAPER_LEN];
	size_t i;

	if (!start || strlen((const char *)start) < PAPER_LEN)
		die(PROSE_FILE ": lacks its preamble");
	for (i = 0; i < PAPER_LEN; i++)
		repeated[i] = start[i % DIV_ROUND_UP(PAPER_LEN, 3)];

	table_row("Text\tSymbols\tEntropy\tMean length\tRedundancy\tBytes");
	table_row("Paper\t583\t4.084\t4.557\t0.473\tnone");
	table_row("Paper, BWT and RLE\t121\t4.169\t4.557\t0.388\tnone");
	add_rows("Short prose", start, PAPER_LEN);
	add_rows("Repeated", repeated, PAPER_LEN);
	add_rows("Prose", prose.bytes,
		 min_t(size_t, prose.len, ZDENSE_MAX_BLOCK));
	add_rows("C source", source.bytes,
		 min_t(size_t, source.len, ZDENSE_MAX_BLOCK));
	table_print("A Shannon code, in bits for each symbol");
	free(prose.bytes);
	free(source.bytes);
}
