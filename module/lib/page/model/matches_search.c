// SPDX-License-Identifier: GPL-2.0-only
/* The prices of literals, the scalar instance of the template, and the choice of instance. */
#include "../../common/log2.h"
#include "matches_search_template.h"

/* A literal's price is this many 16ths of what its frequency says. */
#define LITERAL_SHARE 15

size_t zd_arrivals_size(u32 len)
{
	return arrivals_size(len);
}

/* The bytes that start no match are most like those that will be literals. */
void zd_price_literals(const struct zd_search *search, const u8 *bytes,
		       u32 start, u32 end)
{
	const u16 *offsets = search->offsets;
	u32 *prices = search->prices, total = 64, i;

	memset(prices, 0, 256 * sizeof(*prices));
	for (i = start; i < end; i++) {
		prices[bytes[i]] += !offsets[i];
		total += !offsets[i];
	}
	for (i = 0; i < 256; i++)
		prices[i] = (zd_log2_256(total) - zd_log2_256(prices[i] + 1)) *
			    LITERAL_SHARE / 256;
}

static noinline void search_matches(struct zd_matches *matches,
				    const struct zd_search *search)
{
	search_matches_template(matches, search);
}

void zd_matches_search(struct zd_matches *matches,
		       const struct zd_search *search, bool vector)
{
	ZD_DISPATCH(vector, search_matches, matches, search);
}
