// SPDX-License-Identifier: GPL-2.0-only
/*
 * One block of a .zd file, from its plain form to its coded form and back.
 *
 * Disk images are mostly blocks of one repeated byte. A stream depends on its
 * block alone, so the coder runs for the first, and the others get a copy.
 */
#include <inttypes.h>
#include <stdio.h>

#include <zdense_shim.h>

#include "block.h"
#include "crc32c.h"

static bool is_filled(const struct block *block)
{
	return !memcmp(block->plain, block->plain + 1, block->plain_len - 1);
}

static void keep_if_filled(struct filled_block *kept, const struct block *block)
{
	if (block->coded_len > sizeof(kept->coded) || !is_filled(block))
		return;
	kept->byte = block->plain[0];
	kept->plain_len = block->plain_len;
	kept->coded_len = block->coded_len;
	kept->plain_crc = block->plain_crc;
	memcpy(kept->coded, block->coded, block->coded_len);
}

static int blame_engine(struct block_coder *self, int err)
{
	snprintf(self->error, sizeof(self->error), "the %s engine failed: %s",
		 self->coder->engine, strerror(-err));
	return -1;
}

/**
 * block_encode() - give a block its stream and its checksum
 * @self: the coder
 * @block: has at least one plain byte
 *
 * Return: 0, or -1 with the error set.
 */
int block_encode(struct block_coder *self, struct block *block)
{
	const struct filled_block *kept = &self->filled;
	size_t len = sizeof(block->coded);
	int err;

	if (block->plain_len == kept->plain_len &&
	    block->plain[0] == kept->byte && is_filled(block)) {
		block->coded_len = kept->coded_len;
		block->plain_crc = kept->plain_crc;
		memcpy(block->coded, kept->coded, kept->coded_len);
		return 0;
	}
	err = self->coder->compress(self->coder, block->plain, block->plain_len,
				    block->coded, &len);
	if (err)
		return blame_engine(self, err);
	block->coded_len = len;
	block->plain_crc = crc32c(0, block->plain, block->plain_len);
	keep_if_filled(&self->filled, block);
	return 0;
}

/**
 * block_decode() - give a block its plain bytes, and check them
 * @self: the coder
 * @block: as container_read_block() left it
 *
 * Return: 0, or -1 with the error set.
 */
int block_decode(struct block_coder *self, struct block *block)
{
	const struct filled_block *kept = &self->filled;
	size_t len = block->plain_len;
	int err;

	if (len == kept->plain_len && block->plain_crc == kept->plain_crc &&
	    block->coded_len == kept->coded_len &&
	    !memcmp(block->coded, kept->coded, kept->coded_len)) {
		memset(block->plain, kept->byte, len);
		return 0;
	}
	err = self->coder->decompress(self->coder, block->coded,
				      block->coded_len, block->plain, &len);
	if (err && err != -EINVAL && err != -ENOSPC && err != -E2BIG)
		return blame_engine(self, err);
	if (err || len != block->plain_len ||
	    crc32c(0, block->plain, len) != block->plain_crc) {
		snprintf(self->error, sizeof(self->error),
			 "damaged: block %" PRIu64
			 " does not decode to the original with %s%s",
			 block->number, self->algorithm,
			 err == -EINVAL ? ", unless a later version wrote it" :
					  "");
		return -1;
	}
	keep_if_filled(&self->filled, block);
	return 0;
}
