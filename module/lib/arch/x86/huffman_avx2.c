// SPDX-License-Identifier: GPL-2.0-only
/* The Huffman coder, compiled with the shifts and bit counts that come with AVX2. */
#include "avx2.h"

#ifdef ZD_X86_AVX2
/* Given C, GCC makes the mask once, and then needs a copy and an AND each time. */
#define zd_low_bits __builtin_ia32_bzhi_di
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
