// SPDX-License-Identifier: GPL-2.0-only
/* Copies literals and matches 32 bytes at a time. */
#include "avx2.h"

#ifdef ZD_X86_AVX2
#include "lz.h"
#include "../../page/rans/tokens_template.h"

__zd_avx2 __zd_flatten bool zd_join_tokens_avx2(const struct zd_tokens *tokens,
						const struct zd_matches *text)
{
	return join_tokens_template(tokens, text);
}
#endif
