// SPDX-License-Identifier: GPL-2.0-only
/* The optimal match finder, comparing 32 bytes at a time. */
#include "avx2.h"

#ifdef ZD_X86_AVX2
#include "lz.h"
#define zd_search_yield() zd_vector_yield(NULL)
#include "../../page/model/matches_search_template.h"

__zd_avx2 __zd_flatten void
zd_search_matches_avx2(struct zd_matches *matches,
		       const struct zd_search *search)
{
	search_matches_template(matches, search);
}
#endif
