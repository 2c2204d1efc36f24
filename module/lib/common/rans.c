// SPDX-License-Identifier: GPL-2.0-only
/* The rANS encoder. It runs backwards, so that the decoder can run forwards. */
#include "rans.h"

static __always_inline u32 put_span(u32 state, u32 span, u8 **next)
{
	return zd_rans_push(state, zd_span_start(span), zd_span_count(span),
			    next);
}

u32 zd_rans_encode_with_tail(const u32 *spans, u32 count, u32 tail, u8 *out,
			     u32 capacity)
{
	u32 even = ZD_RANS_LOW + (tail & U16_MAX);
	u32 odd = ZD_RANS_LOW + (tail >> 16), len;
	u8 *floor = out + ZD_RANS_FLUSH_SIZE;
	u8 *next = out + capacity;

	if (capacity < ZD_RANS_FLUSH_SIZE)
		return 0;
	if (count & 1) {
		swap(even, odd);
		even = put_span(even, spans[--count], &next);
	}
	for (; count && next >= floor; count -= 2) {
		odd = put_span(odd, spans[count - 1], &next);
		even = put_span(even, spans[count - 2], &next);
	}
	if (next < floor)
		return 0;

	len = out + capacity - next;
	memmove(floor, next, len);
	put_unaligned_le32(even, out);
	put_unaligned_le32(odd, out + 4);
	return ZD_RANS_FLUSH_SIZE + len;
}
