// SPDX-License-Identifier: GPL-2.0-only
/* crc32c(), in whichever way this processor runs it, against the definition. */
#include <stdlib.h>

#include <zdense_shim.h>

#include "../../tool/files/crc32c.h"
#include "../tap.h"

/* More than three rounds of the instruction's lanes. */
#define LONGEST 13000

static u32 add_bit_by_bit(u32 crc, u8 byte)
{
	int bit;

	crc = ~crc ^ byte;
	for (bit = 0; bit < 8; bit++)
		crc = crc & 1 ? crc >> 1 ^ 0x82f63b78 : crc >> 1;
	return ~crc;
}

static bool every_length_agrees(const u8 *data, u32 start)
{
	u32 expected = start;
	size_t len;

	for (len = 0; len < LONGEST; len++) {
		if (crc32c(start, data, len) != expected)
			return false;
		expected = add_bit_by_bit(expected, data[len]);
	}
	return true;
}

int main(void)
{
	static u8 data[LONGEST + 3] __aligned(8);
	size_t i;

	srandom(1);
	for (i = 0; i < sizeof(data); i++)
		data[i] = random();
	tap_result(crc32c(0, "123456789", 9) == 0xe3069283,
		   "CRC-32C has its published check value");
	tap_result(every_length_agrees(data, 0), "every length");
	tap_result(every_length_agrees(data + 3, 0x89abcdef),
		   "every length, unaligned and after other bytes");
	return tap_done();
}
