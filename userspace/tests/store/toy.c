// SPDX-License-Identifier: GPL-2.0-only
/* The toy pages and their codecs. */
#include "../../../module/lib/codec.h"
#include "toy.h"

#define TOY_METHOD ZD_METHOD_WORDS

static struct zdense_codec codecs[ZD_TIERS];

static size_t length_of(unsigned long version)
{
	switch (version % 8) {
	case 0:
		return PAGE_SIZE;
	case 1:
		return PAGE_SIZE / 2;
	default:
		return 64 + version % 5 * 8;
	}
}

/* Two pages in eight stay raw until they are packed, and one in 64 for good. */
static bool refuses(enum zd_tier tier, unsigned long version)
{
	return version % 64 == TOY_HOPELESS ||
	       (tier == ZD_QUICK && (version % 8 == 2 || version % 8 == 3));
}

/* Each tier wastes less than the one before, so packing always gains. */
static size_t waste_of(enum zd_tier tier)
{
	return (ZD_COLD - tier) * (PAGE_SIZE / 16);
}

void toy_fill(void *page, unsigned long version)
{
	size_t len = length_of(version);

	memset_l(page, version, len / sizeof(long));
	memset(page + len, 0, PAGE_SIZE - len);
}

static unsigned long first_word(const void *bytes)
{
	return *(const unsigned long *)bytes;
}

/* Return: the version of a page that is whole in every byte, or %TOY_GARBLED. */
unsigned long toy_version(const void *page)
{
	static const u8 zeros[PAGE_SIZE];
	size_t len = length_of(first_word(page));

	if (memcmp(page, page + sizeof(long), len - sizeof(long)) ||
	    memcmp(page + len, zeros, PAGE_SIZE - len))
		return TOY_GARBLED;
	return first_word(page);
}

/* The stream has each page without its zeros, and then the waste. */
static enum zd_method encode(struct zd_block *block, enum zd_tier tier)
{
	size_t waste = block->len / PAGE_SIZE * waste_of(tier), size = 0;
	const u8 *page;

	for (page = block->plain; page < block->plain + block->len;
	     page += PAGE_SIZE) {
		size_t len = length_of(first_word(page));

		if (refuses(tier, first_word(page)) ||
		    size + len + waste >= block->len)
			return ZD_METHOD_STORED;
		memcpy(block->coded + size, page, len);
		size += len;
	}
	memset(block->coded + size, 0, waste);
	block->coded_len = size + waste;
	return TOY_METHOD;
}

static enum zd_method encode_quick(struct zd_block *block)
{
	return encode(block, ZD_QUICK);
}

static enum zd_method encode_warm(struct zd_block *block)
{
	return encode(block, ZD_WARM);
}

static enum zd_method encode_cold(struct zd_block *block)
{
	return encode(block, ZD_COLD);
}

static int decode(const struct zd_block *block, enum zd_method method)
{
	size_t at = 0;
	u8 *page;

	for (page = block->plain; page < block->plain + block->wanted;
	     page += PAGE_SIZE) {
		size_t len = length_of(first_word(block->coded + at));

		if (method != TOY_METHOD || at + len > block->coded_len)
			return -EINVAL;
		memcpy(page, block->coded + at, len);
		memset(page + len, 0, PAGE_SIZE - len);
		at += len;
	}
	return 0;
}

static size_t scratch_size(u32 block_size)
{
	return 0;
}

void toy_use_codecs(struct zd_store_config *config)
{
	enum zd_tier tier;

	codecs[ZD_QUICK].encode = encode_quick;
	codecs[ZD_WARM].encode = encode_warm;
	codecs[ZD_COLD].encode = encode_cold;
	for (tier = 0; tier < ZD_TIERS; tier++) {
		codecs[tier].name = "toy";
		codecs[tier].scratch_size = scratch_size;
		codecs[tier].decode = decode;
		config->codecs[tier] = &codecs[tier];
	}
}
