// SPDX-License-Identifier: GPL-2.0-only
/* The two ends of a stream of four states, and its fields of plain bits. */
#include "rans_x4.h"

#define FLUSH_SIZE (4 * ZD_X4_STATES)
#define CARRIED_SIZE (2 * ZD_X4_STATES)

/* A field is two symbols: up to this many low bits, and the rest. */
#define LOW_FIELD_BITS 8

void zd_x4_begin(struct zd_x4_encoder *rans, u8 *out, u32 raw_len, u32 capacity)
{
	u32 rest = max_t(u32, raw_len, CARRIED_SIZE) - CARRIED_SIZE;

	put_unaligned_le64(0, out + raw_len);
	*rans = (struct zd_x4_encoder){
		.states = { ZD_RANS_LOW + get_unaligned_le16(out),
			    ZD_RANS_LOW + get_unaligned_le16(out + 2),
			    ZD_RANS_LOW + get_unaligned_le16(out + 4),
			    ZD_RANS_LOW + get_unaligned_le16(out + 6) },
		.next = out,
		.floor = out + FLUSH_SIZE,
		.end = out + capacity,
	};
	if (rest <= capacity) {
		rans->next = rans->end - rest;
		memmove(rans->next, out + CARRIED_SIZE, rest);
	}
}

static void put_bits(struct zd_x4_encoder *rans, u32 value, u32 bits)
{
	u32 spare = ZD_RANS_BITS - bits;

	zd_x4_put(rans, value << spare, 1U << spare);
}

void zd_x4_put_field(struct zd_x4_encoder *rans, u32 value, u32 bits)
{
	u32 low = min_t(u32, bits, LOW_FIELD_BITS);

	if (!zd_x4_fits(rans))
		return;
	put_bits(rans, value >> low, bits - low);
	put_bits(rans, value & (BIT(low) - 1), low);
}

u32 zd_x4_end(struct zd_x4_encoder *rans)
{
	u8 *out = rans->floor - FLUSH_SIZE;

	if (!zd_x4_fits(rans))
		return 0;
	memmove(rans->floor, rans->next, rans->end - rans->next);
	put_unaligned_le32(rans->states.a, out);
	put_unaligned_le32(rans->states.b, out + 4);
	put_unaligned_le32(rans->states.c, out + 8);
	put_unaligned_le32(rans->states.d, out + 12);
	return FLUSH_SIZE + (rans->end - rans->next);
}

void zd_x4_start(struct zd_x4_decoder *rans, const u8 *in, u32 len)
{
	*rans = (struct zd_x4_decoder){
		.states = { get_unaligned_le32(in), get_unaligned_le32(in + 4),
			    get_unaligned_le32(in + 8),
			    get_unaligned_le32(in + 12) },
		.next = in + FLUSH_SIZE,
		.end = in + len,
	};
}

static u32 take_bits(struct zd_x4_decoder *rans, u32 bits)
{
	u32 spare = ZD_RANS_BITS - bits, value = zd_x4_slot(rans) >> spare;

	zd_x4_take(rans, value << spare, 1U << spare);
	return value;
}

u32 zd_x4_take_field(struct zd_x4_decoder *rans, u32 bits)
{
	u32 low = min_t(u32, bits, LOW_FIELD_BITS), value;

	if (zd_x4_overrun(rans))
		return 0;
	value = take_bits(rans, low);
	return value | take_bits(rans, bits - low) << low;
}

u32 zd_x4_raw_bits(const struct zd_x4_decoder *rans, u8 *in,
		   struct zd_bit_reader *raw)
{
	struct zd_x4_states s = rans->states;
	u8 *start = in + (rans->next - in) - CARRIED_SIZE;

	if (zd_x4_overrun(rans) || s.a / ZD_RANS_LOW != 1 ||
	    s.b / ZD_RANS_LOW != 1 || s.c / ZD_RANS_LOW != 1 ||
	    s.d / ZD_RANS_LOW != 1)
		return 0;
	put_unaligned_le16(s.a, start);
	put_unaligned_le16(s.b, start + 2);
	put_unaligned_le16(s.c, start + 4);
	put_unaligned_le16(s.d, start + 6);
	*raw = (struct zd_bit_reader){ start, 0 };
	return rans->end - start;
}
