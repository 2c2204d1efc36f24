// SPDX-License-Identifier: GPL-2.0-only
/*
 * CRC-32C, by the processor's instruction or else by tables. libc has none,
 * and zlib's crc32() has another polynomial.
 */
#include <zdense_shim.h>

#include "crc32c.h"

#if defined(__x86_64__)
#define USES_INSTRUCTION __attribute__((target("sse4.2")))
#define has_instruction() \
	(__builtin_cpu_init(), __builtin_cpu_supports("sse4.2"))
#define instruction __builtin_ia32_crc32di
#elif defined(__aarch64__)
#include <sys/auxv.h>
#define has_instruction() (getauxval(AT_HWCAP) & HWCAP_CRC32)
#ifdef __clang__
#define USES_INSTRUCTION __attribute__((target("crc")))
#define instruction __builtin_arm_crc32cd
#else
#define USES_INSTRUCTION __attribute__((target("+crc")))
#define instruction __builtin_aarch64_crc32cx
#endif
#endif

#define CASTAGNOLI_REFLECTED 0x82f63b78

/* remainders[n][b] is the remainder of byte b with n zero bytes after it. */
static u32 remainders[8][256];

static u32 add_byte(u32 crc, u8 byte)
{
	return remainders[0][(u8)crc ^ byte] ^ crc >> 8;
}

static void fill_remainders(void)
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

static u32 add_words_by_table(u32 crc, const u8 *next, size_t len)
{
	for (; len; len -= 8, next += 8) {
		u64 word = get_unaligned_le64(next) ^ crc;
		unsigned int n;

		crc = 0;
#pragma GCC unroll 8
		for (n = 0; n < 8; n++)
			crc ^= remainders[7 - n][(u8)(word >> 8 * n)];
	}
	return crc;
}

/* Takes a length that is a multiple of 8. */
static u32 (*add_words)(u32 crc, const u8 *next,
			size_t len) = add_words_by_table;

#ifdef USES_INSTRUCTION
/*
 * The instruction takes three cycles, but one can start in each. So three
 * lanes are summed side by side, and joined. Together they nearly fill a page.
 */
#define LANE 1360

/* skips[n][b] is what byte n of a remainder, if b, leaves after LANE zeros. */
static u32 skips[4][256];

static u32 skip_lane(u32 crc)
{
	return skips[0][(u8)crc] ^ skips[1][(u8)(crc >> 8)] ^
	       skips[2][(u8)(crc >> 16)] ^ skips[3][crc >> 24];
}

USES_INSTRUCTION static u32 add_words_by_instruction(u32 crc, const u8 *next,
						     size_t len)
{
	for (; len >= 3 * LANE; len -= 3 * LANE, next += 3 * LANE) {
		u64 a = crc, b = 0, c = 0;
		const u8 *at;

		for (at = next; at < next + LANE; at += 8) {
			a = instruction(a, get_unaligned_le64(at));
			b = instruction(b, get_unaligned_le64(at + LANE));
			c = instruction(c, get_unaligned_le64(at + 2 * LANE));
		}
		crc = skip_lane(skip_lane(a) ^ b) ^ c;
	}
	for (; len; len -= 8, next += 8)
		crc = instruction(crc, get_unaligned_le64(next));
	return crc;
}

/* A CRC is linear, so the entries for single bits give all the others. */
static void fill_skips(void)
{
	static const u8 zeros[LANE];
	unsigned int n, bit, below;

	for (n = 0; n < 4; n++) {
		for (bit = 1; bit < 256; bit *= 2) {
			u32 skipped = add_words(bit << 8 * n, zeros, LANE);

			for (below = 0; below < bit; below++)
				skips[n][bit + below] = skipped ^
							skips[n][below];
		}
	}
}
#endif

__attribute__((constructor)) static void set_up(void)
{
	fill_remainders();
#ifdef USES_INSTRUCTION
	if (has_instruction()) {
		add_words = add_words_by_instruction;
		fill_skips();
	}
#endif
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
	size_t done = len - len % 8;
	const u8 *bytes = data;

	crc = add_words(~crc, bytes, done);
	for (; done < len; done++)
		crc = add_byte(crc, bytes[done]);
	return ~crc;
}
