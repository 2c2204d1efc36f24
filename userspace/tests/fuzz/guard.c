// SPDX-License-Identifier: GPL-2.0-only
/*
 * Library calls in which the sanitizers see every buffer's edges.
 *
 * The framing keeps a block's plain bytes, coded bytes and scratch side by side
 * in the workspace, where a codec could stray from one into the next unseen. So
 * the framing is handed a stand-in for the codec, which moves the three into
 * allocations of their own, each just as large as codec.h promises.
 */
#include "fuzz.h"

#ifndef __has_feature
#define __has_feature(feature) 0
#endif

#if __has_feature(memory_sanitizer)
#include <sanitizer/msan_interface.h>
#else
#define __msan_allocated_memory(memory, size) ((void)0)
#define __msan_check_mem_is_initialized(memory, size) ((void)0)
#endif

static const struct zdense_codec *real_codec;
static u8 dirt;

static void *alloc_dirty(size_t size)
{
	void *memory;

	REQUIRE(!posix_memalign(&memory, ZD_BLOCK_ALIGN, size));
	memset(memory, dirt, size);
	__msan_allocated_memory(memory, size);
	return memory;
}

static struct zd_block move_apart(const struct zd_block *block, u32 plain_room,
				  bool pack)
{
	u32 block_size = ZDENSE_MIN_BLOCK;
	struct zd_block apart = *block;

	while (block_size < block->len)
		block_size *= 2;
	apart.plain = alloc_dirty(plain_room + 2 * ZD_BLOCK_PAD) + ZD_BLOCK_PAD;
	apart.coded = alloc_dirty(block->len + 2 * ZD_BLOCK_PAD) + ZD_BLOCK_PAD;
	apart.scratch =
		alloc_dirty(pack ? real_codec->pack_scratch_size(block_size) :
				   real_codec->scratch_size(block_size));
	memcpy(apart.plain - ZD_BLOCK_PAD, block->plain - ZD_BLOCK_PAD,
	       ZD_BLOCK_PAD);
	return apart;
}

static void release(const struct zd_block *apart)
{
	free(apart->plain - ZD_BLOCK_PAD);
	free(apart->coded - ZD_BLOCK_PAD);
	free(apart->scratch);
}

/* The framing clears the bytes before @plain once for all of a call's blocks. */
static enum zd_method encode_apart(struct zd_block *block)
{
	struct zd_block apart = move_apart(block, block->len, false);
	enum zd_method method;

	memcpy(apart.plain, block->plain, block->len + ZD_BLOCK_PAD);
	method = real_codec->encode(&apart);
	REQUIRE(!memcmp(apart.plain - ZD_BLOCK_PAD, block->plain - ZD_BLOCK_PAD,
			ZD_BLOCK_PAD + block->len));
	if (method != ZD_METHOD_STORED) {
		REQUIRE(apart.coded_len && apart.coded_len < block->len);
		block->coded_len = apart.coded_len;
		memcpy(block->coded, apart.coded, apart.coded_len);
	}
	release(&apart);
	return method;
}

static int decode_apart(const struct zd_block *block, enum zd_method method)
{
	struct zd_block apart =
		move_apart(block, zd_block_room(block),
			   zd_is_pack(method) && real_codec->pack_scratch_size);
	int err;

	memcpy(apart.coded, block->coded, block->coded_len + ZD_BLOCK_PAD);
	err = real_codec->decode(&apart, method);
	REQUIRE(!err || err == -EINVAL);
	memcpy(block->plain, apart.plain,
	       zd_is_pack(method) ? block->wanted : block->len);
	release(&apart);
	return err;
}

/**
 * guarded_call() - compress or decompress, with every buffer fenced in
 * @call: zdense_compress_with() or zdense_decompress_with()
 * @codec: the algorithm
 * @conditions: the options and the workspace
 * @src: the input
 * @src_len: its length
 * @dst: where the output goes
 * @dst_len: the capacity of @dst going in, the output's length coming out
 *
 * Return: what @call does.
 */
int guarded_call(__typeof__(zdense_compress_with) *call,
		 const struct zdense_codec *codec,
		 const struct conditions *conditions, const u8 *src,
		 size_t src_len, u8 *dst, size_t *dst_len)
{
	size_t work_size = zdense_workspace_size(codec, conditions->block_size);
	struct zdense_codec stand_in = *codec;
	size_t room = *dst_len;
	u8 *work, *in, *out;
	int err;

	real_codec = codec;
	dirt = conditions->dirt;
	stand_in.encode = encode_apart;
	stand_in.decode = decode_apart;
	/* One byte off, so that aligning the workspace takes the most. */
	work = alloc_dirty(1 + work_size);
	in = memcpy(alloc_dirty(src_len), src, src_len);
	out = alloc_dirty(room);

	err = call(&stand_in, &conditions->options, in, src_len, out, dst_len,
		   work + 1, work_size);
	REQUIRE(err ? *dst_len == room : *dst_len <= room);
	if (!err) {
		__msan_check_mem_is_initialized(out, *dst_len);
		memcpy(dst, out, *dst_len);
	}
	free(work);
	free(in);
	free(out);
	return err;
}
