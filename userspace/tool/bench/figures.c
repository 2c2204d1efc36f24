// SPDX-License-Identifier: GPL-2.0-only
/* Sums up what was measured. */
#include <math.h>

#include "../common/message.h"
#include "figures.h"

static int compare_times(const void *left, const void *right)
{
	u32 a = *(const u32 *)left, b = *(const u32 *)right;

	return (a > b) - (a < b);
}

/* The nearest rank: the least time that this share of the blocks keep to. */
static double percentile(const u32 *sorted, size_t count, u64 percent)
{
	return to_us(sorted[DIV_ROUND_UP(count * percent, 100) - 1]);
}

struct spread spread_of(const u32 *ns, const struct block_range *range)
{
	struct spread spread = { NAN, NAN, NAN, NAN };
	u32 *sorted = xzalloc(range->count * sizeof(*sorted));
	size_t count = 0, i;
	double sum = 0;

	for (i = range->first; i < range->first + range->count; i++) {
		if (ns[i])
			sorted[count++] = ns[i];
		sum += ns[i];
	}
	if (count) {
		qsort(sorted, count, sizeof(*sorted), compare_times);
		spread.mean = to_us(sum / count);
		spread.p50 = percentile(sorted, count, 50);
		spread.p99 = percentile(sorted, count, 99);
		spread.worst = percentile(sorted, count, 100);
	}
	free(sorted);
	return spread;
}

/* Return: the bytes that a block is counted at; its own length if it is raw. */
u32 stored_len(const struct bench *bench, const struct contender *contender,
	       size_t index)
{
	u32 plain = bench->blocks[index].len,
	    coded = contender->coded_len[index];

	return coded >= min(plain, bench->raw_from) ? plain : coded;
}

struct figures figures_of(const struct bench *bench,
			  const struct contender *contender,
			  const struct block_range *range)
{
	struct figures figures = {};
	size_t i, state;

	for (i = range->first; i < range->first + range->count; i++) {
		u32 plain = bench->blocks[i].len;
		u32 stored = stored_len(bench, contender, i);

		figures.plain_bytes += plain;
		figures.coded_bytes += stored;
		figures.raw_blocks += stored == plain;
	}
	figures.bytes_per_block = (double)figures.coded_bytes *
				  bench->block_size / figures.plain_bytes;
	for (state = 0; state < CACHE_STATES; state++)
		for (i = 0; i < DIRECTIONS; i++)
			figures.us[state][i] =
				spread_of(contender->ns[state][i], range);
	return figures;
}

const char *processor_name(void)
{
	static char name[128] = "unknown processor";
	FILE *info = fopen("/proc/cpuinfo", "re");
	char line[256];

	if (!info)
		return name;
	while (fgets(line, sizeof(line), info))
		if (sscanf(line, "model name : %127[^\n]", name) == 1)
			break;
	fclose(info);
	return name;
}
