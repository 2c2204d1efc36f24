// SPDX-License-Identifier: GPL-2.0-only
/*
 * CRC-32C, eight bytes a step. libc has none, and zlib's crc32() has another
 * polynomial.
 */
#include <zdense_shim.h>

#include "crc32c.h"

#define CASTAGNOLI_REFLECTED 0x82f63b78

/* remainders[n][b] is the remainder of byte b with n zero bytes after it. */
static u32 remainders[8][256];

static u32 add_byte(u32 crc, u8 byte)
{
	return remainders[0][(u8)crc ^ byte] ^ crc >> 8;
}

__attribute__((constructor)) static void fill_remainders(void)
{
	unsigned int byte, n;

	for (byte = 0; byte < 256; byte++) {
		u32 crc = byte;

		for (n = 0; n < 8; n++)
			crc = crc >> 1 ^ (crc & 1 ? CASTAGNOLI_REFLECTED : 0);
		remainders[0][byte] = crc;
	}
	for (n = 1; n < 8; n++)
		for (byte = 0; byte < 256; byte++)
			remainders[n][byte] =
				add_byte(remainders[n - 1][byte], 0);
}

/**
 * crc32c() - extend a checksum
 * @crc: the checksum of the bytes so far; 0 for none
 * @data: further bytes
 * @len: their number
 *
 * Return: the checksum of them all.
 */
uint32_t crc32c(uint32_t crc, const void *data, size_t len)
{
	const u8 *next = data;

	crc = ~crc;
	for (; len >= 8; len -= 8, next += 8) {
		u64 word = get_unaligned_le64(next) ^ crc;
		unsigned int n;

		crc = 0;
#pragma GCC unroll 8
		for (n = 0; n < 8; n++)
			crc ^= remainders[7 - n][(u8)(word >> 8 * n)];
	}
	while (len--)
		crc = add_byte(crc, *next++);
	return ~crc;
}
