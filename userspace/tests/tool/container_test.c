// SPDX-License-Identifier: GPL-2.0-only
/* The container's reader against every small change to a file, and forgeries. */
#include <zdense_shim.h>

#include "../../tool/files/container.h"
#include "../../tool/files/crc32c.h"
#include "../../tool/common/message.h"
#include "../tap.h"

#define BLOCK 64
#define PLAIN_LEN (3 * BLOCK + 10)
#define HEADER_LEN 18
#define RECORD_LEN (16 + BLOCK)
#define END_LEN 16

struct bytes {
	u8 data[1024];
	size_t len;
};

static struct container file;
static struct block block;
static struct bytes plain, good, decoded;

/* A coder that copies, so that every record's place is known. */
static int copy(struct coder *coder, const void *src, size_t src_len, void *dst,
		size_t *dst_len)
{
	if (src_len > *dst_len)
		return -ENOSPC;
	memcpy(dst, src, src_len);
	*dst_len = src_len;
	return 0;
}

static struct coder copier = { .compress = copy, .decompress = copy };
static struct block_coder coder = { .coder = &copier, .algorithm = "copy" };

static void check(bool passed, const char *name)
{
	if (!passed)
		printf("# last error: %s\n", file.error);
	tap_result(passed, "%s", name);
}

static void append(struct bytes *to, const void *data, size_t len)
{
	assert(len <= sizeof(to->data) - to->len);
	memcpy(to->data + to->len, data, len);
	to->len += len;
}

static struct bytes encode(const struct bytes *from)
{
	struct bytes to;
	size_t done;
	int err;

	memset(&file, 0, sizeof(file));
	file.stream = fmemopen(to.data, sizeof(to.data), "w");
	err = container_write_header(&file, "copy", BLOCK);
	for (done = 0; done < from->len; done += block.plain_len) {
		block.plain_len = min_t(size_t, from->len - done, BLOCK);
		memcpy(block.plain, from->data + done, block.plain_len);
		err |= block_encode(&coder, &block) ||
		       container_write_block(&file, &block);
	}
	if (err || container_write_end(&file) || fclose(file.stream))
		die("writing failed: %s", file.error);
	to.len = file.offset;
	return to;
}

static int decode(struct bytes *from)
{
	int more;

	memset(&file, 0, sizeof(file));
	decoded.len = 0;
	file.stream = fmemopen(from->data, from->len, "r");
	while ((more = container_read_header(&file)) > 0) {
		while ((more = container_read_block(&file, &block)) > 0) {
			if (block_decode(&coder, &block)) {
				strcpy(file.error, coder.error);
				break;
			}
			append(&decoded, block.plain, block.plain_len);
		}
		if (more)
			break;
	}
	fclose(file.stream);
	return more;
}

/* Whatever came out before the refusal must have been right. */
static bool refused(struct bytes *from, const char *cause)
{
	return decode(from) && strstr(file.error, cause) &&
	       decoded.len <= plain.len &&
	       !memcmp(decoded.data, plain.data, decoded.len);
}

static bool truncations_refused(void)
{
	struct bytes cut = good;

	while (--cut.len)
		if (!refused(&cut, "truncated"))
			return false;
	return true;
}

static bool bit_flips_refused(void)
{
	size_t bit;

	for (bit = 0; bit < 8 * good.len; bit++) {
		struct bytes flipped = good;

		flipped.data[bit / 8] ^= BIT(bit % 8);
		if (!refused(&flipped, ""))
			return false;
	}
	return true;
}

/* Digits pick full records of the good file, and letters those of another. */
static bool order_refused(const char *order)
{
	struct bytes other = plain, mixed = {};
	size_t tail = HEADER_LEN + 3 * RECORD_LEN;

	other.data[0]++;
	other = encode(&other);
	append(&mixed, good.data, HEADER_LEN);
	for (; *order; order++) {
		const u8 *from = *order < 'a' ? good.data : other.data;
		size_t index = *order - (*order < 'a' ? '0' : 'a');

		append(&mixed, from + HEADER_LEN + index * RECORD_LEN,
		       RECORD_LEN);
	}
	append(&mixed, good.data + tail, good.len - tail);
	return refused(&mixed, "wrong checksum");
}

/* Change a field and mend the chain, following the format's description. */
static bool forgery_refused(size_t offset, u32 value, const char *cause)
{
	const size_t ends[] = { HEADER_LEN,
				HEADER_LEN + RECORD_LEN,
				HEADER_LEN + 2 * RECORD_LEN,
				HEADER_LEN + 3 * RECORD_LEN,
				good.len - END_LEN,
				good.len };
	struct bytes forged = good;
	size_t start = 0, i;
	u32 chain = 0;

	put_unaligned_le32(value, forged.data + offset);
	for (i = 0; i < ARRAY_SIZE(ends); start = ends[i++]) {
		chain = crc32c(chain, forged.data + start, ends[i] - 4 - start);
		put_unaligned_le32(chain, forged.data + ends[i] - 4);
	}
	return refused(&forged, cause);
}

static void check_forgeries(void)
{
	check(forgery_refused(5, CONTAINER_MAX_BLOCK + 1, "block size") &&
		      forgery_refused(5, CONTAINER_MIN_BLOCK - 1, "block size"),
	      "a block size out of range");
	check(forgery_refused(9, CONTAINER_MAX_NAME + 1, "too long") &&
		      forgery_refused(10, 0x612f2e2e, "not valid") &&
		      forgery_refused(10, 0x61006161, "not valid"),
	      "a bad name");
	check(forgery_refused(HEADER_LEN, BLOCK + 1, "limits") &&
		      forgery_refused(HEADER_LEN + 4, 0, "limits") &&
		      forgery_refused(HEADER_LEN + 4, CONTAINER_MAX_CODED + 1,
				      "limits"),
	      "lengths out of range");
	check(forgery_refused(HEADER_LEN, BLOCK - 1, "does not decode") &&
		      forgery_refused(HEADER_LEN + 3 * RECORD_LEN, BLOCK,
				      "does not decode") &&
		      forgery_refused(HEADER_LEN + 12, 0, "does not decode"),
	      "a block that decodes to another length or other bytes");
	check(forgery_refused(good.len - 8, 1, "but claims 4294967498"),
	      "a wrong total");
}

int main(void)
{
	struct bytes twice;

	for (; plain.len < PLAIN_LEN; plain.len++)
		plain.data[plain.len] = plain.len * 7;
	good = encode(&plain);

	check(!memcmp(good.data, "\x89ZDN\1\x40\0\0\0\4copy", HEADER_LEN - 4) &&
		      good.len == HEADER_LEN + 4 * 16 + PLAIN_LEN + END_LEN,
	      "the layout is as documented");
	twice = good;
	append(&twice, good.data, good.len);
	check(!decode(&twice) && decoded.len == 2 * PLAIN_LEN &&
		      !memcmp(decoded.data + PLAIN_LEN, plain.data, PLAIN_LEN),
	      "two members decode");
	twice.len = good.len + 2;
	check(refused(&twice, "truncated") && truncations_refused(),
	      "every truncation is refused");
	check(bit_flips_refused(), "every flipped bit is refused");
	check(!order_refused("012") && order_refused("021") &&
		      order_refused("02") && order_refused("12") &&
		      order_refused("0112") && order_refused("0b2"),
	      "reordered, dropped, repeated and foreign blocks are refused");
	check_forgeries();
	return tap_done();
}
