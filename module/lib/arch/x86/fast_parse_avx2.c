// SPDX-License-Identifier: GPL-2.0-only
/* zdense-fast's word parser. */
#include "avx2.h"

#ifdef ZD_X86_AVX2
static inline __zd_avx2 u32 changed_tokens_avx2(const u8 *tokens, long stride)
{
	return ~zd_byte_mask(*(const zd_u8x32 *)tokens ==
			     *(const zd_u8x32 *)(tokens - stride));
}

static inline __zd_avx2 u8 zero_digits_avx2(u64 digits)
{
	typedef u64 u64x2 __zd_vector(16);

	return __builtin_ia32_pmovmskb128(
		(zd_charx16)((zd_u8x16)(u64x2){ digits } == 0));
}

#define zero_digits zero_digits_avx2
#define changed_tokens changed_tokens_avx2
#include "../../page/fast/fast_words_parse_template.h"

__zd_avx2 __zd_flatten void
zd_parse_fast_words_avx2(struct zd_fast_words *words, const u8 *plain,
			 u16 *missed, u32 count, struct zd_word_tables *tables)
{
	parse_fast_words_template(words, plain, missed, count, tables);
}

__zd_avx2 __zd_flatten void zd_list_changes_avx2(struct zd_fast_words *words,
						 u16 *list)
{
	list_changes_template(words, list);
}
#endif
