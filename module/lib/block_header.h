/* SPDX-License-Identifier: GPL-2.0-only */
/* The header before each block: see Documentation/format/stream.rst. */
#ifndef ZD_BLOCK_HEADER_H
#define ZD_BLOCK_HEADER_H

#include "codec.h"

#define ZD_HEADER_MAX 5
#define ZD_METHOD_BITS 6

enum zd_header_form {
	ZD_FORM_LAST_4K,
	ZD_FORM_LAST_SHORT,
	ZD_FORM_LAST_LONG,
	ZD_FORM_INNER,
};

/**
 * struct zd_header - what a block's header says
 * @method: how the payload is coded
 * @len: the block's length, uncompressed
 * @payload_len: the number of bytes after the header that belong to the block
 * @last: the stream ends with this block
 */
struct zd_header {
	enum zd_method method;
	u32 len;
	u32 payload_len;
	bool last;
};

/* Return: the number of bytes written, at most ZD_HEADER_MAX. */
static inline u32 zd_header_write(const struct zd_header *header, u8 *out)
{
	enum zd_header_form form;
	u32 size;

	if (!header->last) {
		form = ZD_FORM_INNER;
		put_unaligned_le16(header->len - 1, out + 1);
		put_unaligned_le16(header->payload_len - 1, out + 3);
		size = 5;
	} else if (header->len == 4096) {
		form = ZD_FORM_LAST_4K;
		size = 1;
	} else if (header->len <= U8_MAX) {
		form = ZD_FORM_LAST_SHORT;
		out[1] = header->len;
		size = 2;
	} else {
		form = ZD_FORM_LAST_LONG;
		put_unaligned_le16(header->len - 1, out + 1);
		size = 3;
	}
	out[0] = header->method | form << ZD_METHOD_BITS;
	return size;
}

/*
 * Return: the header's size, or 0 unless the @left bytes at @in hold a sound
 * header and all of its payload.
 */
static inline u32 zd_header_read(struct zd_header *header, const u8 *in,
				 size_t left)
{
	u8 bytes[ZD_HEADER_MAX] = {};
	size_t payload_len;
	u32 size;

	if (!left)
		return 0;
	/* A copy of constant length needs no call. */
	if (likely(left >= ZD_HEADER_MAX))
		memcpy(bytes, in, ZD_HEADER_MAX);
	else
		memcpy(bytes, in, left);
	header->method = bytes[0] & (BIT(ZD_METHOD_BITS) - 1);
	header->len = get_unaligned_le16(bytes + 1) + 1;
	header->last = true;

	switch (bytes[0] >> ZD_METHOD_BITS) {
	case ZD_FORM_LAST_4K:
		header->len = 4096;
		size = 1;
		break;
	case ZD_FORM_LAST_SHORT:
		header->len = bytes[1];
		size = 2;
		break;
	case ZD_FORM_LAST_LONG:
		size = 3;
		break;
	default:
		header->last = false;
		size = 5;
	}
	if (left < size)
		return 0;

	left -= size;
	payload_len = header->last ? left : get_unaligned_le16(bytes + 3) + 1U;
	if (payload_len > left)
		return 0;
	if (header->method == ZD_METHOD_STORED ?
		    payload_len != header->len :
		    !payload_len || payload_len >= header->len)
		return 0;
	header->payload_len = payload_len;
	return size;
}

#endif /* ZD_BLOCK_HEADER_H */
