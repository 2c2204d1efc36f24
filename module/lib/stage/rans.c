// SPDX-License-Identifier: GPL-2.0-only
/* The rANS encoder. It runs backwards, so that the decoder can run forwards. */
#include "rans.h"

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
		even = zd_rans_push(even, spans[--count], &next);
	}
	for (; count && next >= floor; count -= 2) {
		odd = zd_rans_push(odd, spans[count - 1], &next);
		even = zd_rans_push(even, spans[count - 2], &next);
	}
	if (next < floor)
		return 0;

	len = out + capacity - next;
	memmove(floor, next, len);
	put_unaligned_le32(even, out);
	put_unaligned_le32(odd, out + 4);
	return ZD_RANS_FLUSH_SIZE + len;
}
