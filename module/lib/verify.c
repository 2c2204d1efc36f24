// SPDX-License-Identifier: GPL-2.0-only
/* The state and the helpers of verification, which stream.c carries out. */
#include "verify.h"

#define DIGEST_FACTOR 0x9e3779b97f4a7c15ULL
#define POISON 0xa5

bool zd_verify;
atomic_long_t zd_verify_failures;

/**
 * zd_verify_digest() - sum up a block, to tell later whether it has changed
 * @plain: a block's plain bytes, with their padding
 * @len: their number
 *
 * Every step is a bijection, so a change within one word always shows.
 *
 * Return: the digest.
 */
u64 zd_verify_digest(const u8 *plain, u32 len)
{
	u64 digest = 0;
	u32 i;

	/*@ loop assigns i, digest; */
	for (i = 0; i < len; i += 8) {
		u64 word = get_unaligned_le64(plain + i);
		u32 left = len - i;

		if (left < 8)
			word &= BIT_ULL(8 * left) - 1;
		digest = (digest ^ word) * DIGEST_FACTOR;
		digest ^= digest >> 32;
	}
	return digest;
}

/**
 * zd_verify_poison() - leave a decoder nothing of the encoder's work
 * @block: a block that has just been encoded
 * @scratch_size: the size of its scratch
 *
 * Every plain byte is inverted, so one that the decoder does not write is wrong.
 */
void zd_verify_poison(const struct zd_block *block, size_t scratch_size)
{
	u8 *plain = block->plain;
	u32 i;

	/*@ loop assigns i, *BUFFERS(block); */
	for (i = 0; i < block->len; i += 8)
		put_unaligned_le64(~get_unaligned_le64(plain + i), plain + i);
	memset(block->coded, POISON, block->len);
	memset(block->scratch, POISON, scratch_size);
}

/**
 * zd_verify_report() - count a block that did not come back, and log the first
 * @codec: the algorithm
 * @method: how it had coded the block
 */
void zd_verify_report(const struct zdense_codec *codec, enum zd_method method)
{
	if (atomic_long_inc_return(&zd_verify_failures) == 1)
		pr_err("zdense: %s, method %d, failed verification; such pages are stored raw\n",
		       codec->name, method);
}
