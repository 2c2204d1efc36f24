// SPDX-License-Identifier: GPL-2.0-only
/*
 * A number is significant once a one has been coded in it. Each plane has two
 * passes: zero coding of the numbers that are not yet significant, then
 * refinement of those that were before this plane.
 */
#include "bit_planes.h"

static bool significant_above(u32 value, u32 plane)
{
	return value >> plane > 1;
}

/* Of this plane, only the left neighbour's bit is known to the decoder. */
static u32 zero_context(const struct zd_magnitudes *list, u32 i, u32 plane)
{
	bool left = i && list->values[i - 1] >> plane;
	bool right = i + 1 < list->count &&
		     significant_above(list->values[i + 1], plane);

	return left + 2 * right;
}

void zd_put_magnitudes(struct zd_mq_encoder *mq,
		       const struct zd_magnitudes *list)
{
	u8 zero[4] = {}, refinement = list->refinement;
	const u16 *values = list->values;
	u32 plane = list->planes, i;

	while (plane--) {
		for (i = 0; i < list->count; i++)
			if (!significant_above(values[i], plane))
				zd_mq_put(mq,
					  &zero[zero_context(list, i, plane)],
					  values[i] >> plane);
		for (i = 0; i < list->count; i++)
			if (significant_above(values[i], plane))
				zd_mq_put(mq, &refinement,
					  values[i] >> plane & 1);
	}
}

void zd_take_magnitudes(struct zd_mq_decoder *mq,
			const struct zd_magnitudes *list)
{
	u8 zero[4] = {}, refinement = list->refinement;
	u32 plane = list->planes, i;
	u16 *values = list->values;

	memset(values, 0, list->count * sizeof(*values));
	while (plane--) {
		for (i = 0; i < list->count; i++) {
			u8 *context = &zero[zero_context(list, i, plane)];

			if (!values[i])
				values[i] = zd_mq_take(mq, context) << plane;
		}
		for (i = 0; i < list->count; i++)
			if (significant_above(values[i], plane))
				values[i] |= zd_mq_take(mq, &refinement)
					     << plane;
	}
}

/* The bits above @plane, behind a one that tells how many they are. */
static u32 byte_context(u8 byte, u32 plane)
{
	return (0x100 | byte) >> (plane + 1);
}

void zd_put_byte_planes(struct zd_mq_encoder *mq, const u8 *bytes, u32 count)
{
	u8 contexts[256] = {};
	u32 plane = 8, i;

	while (plane--)
		for (i = 0; i < count; i++)
			zd_mq_put(mq, &contexts[byte_context(bytes[i], plane)],
				  bytes[i] >> plane & 1);
}

void zd_take_byte_planes(struct zd_mq_decoder *mq, u8 *bytes, u32 count)
{
	u8 contexts[256] = {};
	u32 plane = 8, i;

	memset(bytes, 0, count);
	while (plane--) {
		for (i = 0; i < count; i++) {
			u8 *context = &contexts[byte_context(bytes[i], plane)];

			bytes[i] |= zd_mq_take(mq, context) << plane;
		}
	}
}
