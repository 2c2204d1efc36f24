// SPDX-License-Identifier: GPL-2.0-only
/* The scalar instance of the template, and the choice of instance. */
#include "matches_parse_template.h"

size_t zd_matches_parse_size(u32 len)
{
	return zd_linking_size(len);
}

static noinline void parse_matches(struct zd_matches *matches, void *memory)
{
	parse_matches_template(matches, memory);
}

void zd_matches_parse(struct zd_matches *matches, void *memory, bool vector)
{
	ZD_DISPATCH(vector, parse_matches, matches, memory);
}
