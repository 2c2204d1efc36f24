// SPDX-License-Identifier: GPL-2.0-only
/* Copies literals and matches 32 bytes at a time. */
#include "neon.h"

#ifdef ZD_ARM64_NEON
#include "lz.h"
#include "../../page/rans/tokens_template.h"

__zd_flatten bool zd_join_tokens_neon(const struct zd_tokens *tokens,
				      const struct zd_matches *text)
{
	return join_tokens_template(tokens, text);
}
#endif
