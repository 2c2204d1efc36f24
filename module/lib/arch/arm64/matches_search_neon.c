// SPDX-License-Identifier: GPL-2.0-only
/* The optimal match finder, comparing 32 bytes at a time. */
#include "neon.h"

#ifdef ZD_ARM64_NEON
#include "lz.h"
#include "../../page/model/matches_search_template.h"

__zd_flatten void zd_search_matches_neon(struct zd_matches *matches,
					 const struct zd_search *search)
{
	search_matches_template(matches, search);
}
#endif
