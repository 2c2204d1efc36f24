// SPDX-License-Identifier: GPL-2.0-only
/* The Huffman coder, with the shifts and bit counts that come with AVX2. */
#include "avx2.h"

#ifdef ZD_X86_AVX2
/* From C, GCC makes a mask, and then needs a copy and an AND for each use. */
static inline __zd_avx2 u64 zd_low_bits_avx2(u64 value, u64 bits)
{
	return __builtin_ia32_bzhi_di(value, bits);
}

#define zd_low_bits zd_low_bits_avx2
#include "../../page/fast/huffman_template.h"

__zd_avx2 __zd_flatten u8 *
zd_write_streams_avx2(const struct zd_huffman_writer *writer)
{
	return write_streams_template(writer);
}

__zd_avx2 __zd_flatten void
zd_split_numbers_avx2(struct zd_huffman_writer *writer, const u16 *numbers,
		      u32 count, u8 *symbols)
{
	split_numbers_template(writer, numbers, count, symbols);
}

__zd_avx2 __zd_flatten void
zd_take_symbols_avx2(struct zd_huffman_reader *reader, u32 code, u8 *symbols,
		     u32 count)
{
	take_symbols_template(reader, code, symbols, count);
}

__zd_avx2 __zd_flatten void
zd_join_numbers_avx2(struct zd_huffman_reader *reader, u16 *numbers, u32 count,
		     const u8 *symbols)
{
	join_numbers_template(reader, numbers, count, symbols);
}
#endif
