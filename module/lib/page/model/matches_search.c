// SPDX-License-Identifier: GPL-2.0-only
/* The scalar instance of the template, and the choice of instance. */
#include "matches_search_template.h"

size_t zd_matches_search_size(u32 len)
{
	return max(zd_linking_size(len),
		   zd_links_size(len) + arrivals_size(len) + 256 * sizeof(u32));
}

static noinline void search_matches(struct zd_matches *matches, void *memory)
{
	search_matches_template(matches, memory);
}

void zd_matches_search(struct zd_matches *matches, void *memory, bool vector)
{
	ZD_DISPATCH(vector, search_matches, matches, memory);
}
