// SPDX-License-Identifier: GPL-2.0-only
/* The word parser, compiled with the shifts and bit counts that come with AVX2. */
#include "avx2.h"

#ifdef ZD_X86_AVX2
#define count_flags __builtin_popcountll
#include "../../page/model/words_parse_template.h"

__zd_avx2 __zd_flatten void
zd_parse_words_avx2(struct zd_words *words, const u8 *plain, const u16 *missed,
		    u32 count, const struct zd_word_index *index)
{
	parse_words_template(words, plain, missed, count, index);
}
#endif
