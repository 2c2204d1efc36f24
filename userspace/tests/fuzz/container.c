// SPDX-License-Identifier: GPL-2.0-only
/*
 * The target for the .zd reader. The input is a file.
 *
 * A file that is accepted must be just what the writer makes of its blocks, so
 * no field goes unchecked.
 */
#include "../../../kunit/shapes.h"
#include "../../tool/files/container.h"
#include "../../tool/files/crc32c.h"
#include "fuzz.h"

#define NAME_LEN_AT 9
#define BLOCK_HEAD_LEN 12
#define END_LEN 12
#define CHAIN_LEN 4

static struct container reader, writer;
static struct block block;

/* A coder that copies, or fails as the first byte says. */
static int copy(struct coder *coder, const void *src, size_t src_len, void *dst,
		size_t *dst_len)
{
	static const int errors[] = { -EINVAL, -E2BIG, -EIO };
	u8 from_top = ~*(const u8 *)src;

	/* Both buffers lie in one struct, whose inside ASan cannot watch. */
	REQUIRE(src_len && src_len <= CONTAINER_MAX_CODED);
	REQUIRE(dst != block.plain || *dst_len <= sizeof(block.plain));
	if (dst == block.plain && from_top < ARRAY_SIZE(errors))
		return errors[from_top];
	if (src_len > *dst_len)
		return -ENOSPC;
	memcpy(dst, src, src_len);
	*dst_len = src_len;
	return 0;
}

static struct coder copier = { "copying", copy, copy };

static void write_block(void)
{
	struct block_coder encoder = { &copier, "copy" };

	REQUIRE(!block_encode(&encoder, &block));
	REQUIRE(!container_write_block(&writer, &block));
}

static void start(struct container *file, FILE *stream)
{
	REQUIRE(stream);
	memset(file, 0, sizeof(*file));
	file->stream = stream;
}

static void write_member(u32 turn)
{
	u32 block_size = CONTAINER_MIN_BLOCK << turn % 11, i;

	REQUIRE(!container_write_header(&writer, "copy", block_size));
	for (i = 0; i < turn % 4; i++) {
		block.plain_len = min(block_size, 1 + turn * turn * i);
		zd_shape_fill(block.plain, block.plain_len, ZD_SHAPE_PROSE,
			      turn);
		write_block();
	}
	REQUIRE(!container_write_end(&writer));
}

static void write_seeds(void)
{
	size_t len;
	char *file;
	u32 turn;

	for (turn = 0; turn < 24; turn++) {
		start(&writer, open_memstream(&file, &len));
		write_member(turn);
		if (turn % 3 == 2)
			write_member(turn / 3);
		REQUIRE(!fclose(writer.stream));
		write_seed((u8 *)file, len);
		free(file);
	}
}

/* Read all of the file, and with a @coder write it again. Return: 0 or -1. */
static int read_file(const u8 *data, size_t len, struct coder *coder)
{
	struct block_coder decoder = { coder, "copy" };
	int more;

	start(&reader, fmemopen((void *)data, len, "r"));
	while ((more = container_read_header(&reader)) > 0) {
		REQUIRE(!coder ||
			!container_write_header(&writer, reader.algorithm,
						reader.block_size));
		while ((more = container_read_block(&reader, &block)) > 0) {
			REQUIRE(block.plain_len <= reader.block_size);
			if (!coder)
				continue;
			if (block_decode(&decoder, &block))
				break;
			write_block();
		}
		if (more)
			break;
		REQUIRE(!coder || !container_write_end(&writer));
	}
	fclose(reader.stream);
	REQUIRE(more ? (reader.error[0] || decoder.error[0]) &&
				reader.offset <= len :
		       reader.offset == len);
	return more ? -1 : 0;
}

static void run(const u8 *data, size_t len)
{
	size_t again_len;
	char *again;
	int err;

	start(&writer, open_memstream(&again, &again_len));
	err = read_file(data, len, &copier);
	REQUIRE(!fclose(writer.stream));
	REQUIRE(again_len <= len && !memcmp(again, data, again_len));
	REQUIRE(err || again_len == len);
	free(again);

	/* "zdense list" reads without decoding, so it refuses less. */
	REQUIRE(!read_file(data, len, NULL) || err);
}

/* After any change, give the records that lie within the file their checksums. */
static size_t mutate(u8 *data, size_t len, size_t room, u64 random)
{
	bool in_member = false;
	u8 *record = data;
	u32 chain = 0;

	len = LLVMFuzzerMutate(data, len, room);
	while (data + len - record >= BLOCK_HEAD_LEN) {
		bool is_block = in_member && get_unaligned_le32(record);
		size_t size = END_LEN;

		if (!in_member)
			size = NAME_LEN_AT + 1 + record[NAME_LEN_AT];
		if (is_block)
			size = BLOCK_HEAD_LEN +
			       (size_t)get_unaligned_le32(record + 4);
		if (size + CHAIN_LEN > data + len - record)
			break;
		if (is_block)
			put_unaligned_le32(crc32c(0, record + BLOCK_HEAD_LEN,
						  size - BLOCK_HEAD_LEN),
					   record + 8);
		chain = crc32c(in_member ? chain : 0, record, size);
		put_unaligned_le32(chain, record + size);
		record += size + CHAIN_LEN;
		in_member = !in_member || is_block;
	}
	return len;
}

const struct fuzz_target container_target = {
	.write_seeds = write_seeds,
	.run = run,
	.mutate = mutate,
};
