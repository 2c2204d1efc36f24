// SPDX-License-Identifier: GPL-2.0-only
/* Lists the tokens of zdense-fast that differ from the one above. */
#include "neon.h"

#ifdef ZD_ARM64_NEON
static __always_inline u32 changed_tokens_neon(const u8 *tokens, long stride)
{
	return ~zd_flag_bits(zd_equal_16(tokens, stride),
			     zd_equal_16(tokens + 16, stride));
}

#define changed_tokens changed_tokens_neon
#include "../../page/fast/fast_words_parse_template.h"

__zd_flatten void zd_list_changes_neon(struct zd_fast_words *words, u16 *list)
{
	list_changes_template(words, list);
}
#endif
