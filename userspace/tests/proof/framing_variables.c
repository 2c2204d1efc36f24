// SPDX-License-Identifier: GPL-2.0-only
/*
 * WP proves all of the framing but one thing, at which Eva is far quicker: that no
 * variable, nor any member of one, is read before it is set. The buffers are WP's
 * business, so here the helpers and the codec merely return anything.
 */
#include <__fc_builtin.h>

#include "plain_wp.h"

#undef PTR_ALIGN
#define PTR_ALIGN(p, a) ((p) + Frama_C_interval(0, (a) - 1))

/* The annotations of the loops are for WP. */
#define SIZE_FOR(size, len) 1
#define IS_BLOCK_SIZE(size) 1
#define BUFFERS(block) (block)->plain
#define COMPRESSING loop invariant 1;
#define DECOMPRESSING loop invariant 1;

#include "../../../module/lib/codec.h"

static volatile u64 anything;

void plain_memset(u8 *to, u8 value, size_t len)
{
}

/* zd_header_read() copies into a variable, which may then hold anything. */
/*@ assigns to[0 .. len - 1] \from anything; */
void plain_memcpy(u8 *to, const u8 *from, size_t len);

int plain_memcmp(const u8 *a, const u8 *b, size_t len)
{
	return anything;
}

int plain_strcmp(const char *a, const char *b)
{
	return anything;
}

u64 plain_get64(const u8 *p)
{
	return anything;
}

void plain_put64(u64 value, u8 *p)
{
}

static size_t any_scratch_size(u32 block_size)
{
	return Frama_C_interval(0, 1 << 30);
}

static enum zd_method any_encode(struct zd_block *block)
{
	const struct zd_block all_members = *block;

	block->coded_len = anything;
	return anything;
}

static int any_decode(const struct zd_block *block, enum zd_method method)
{
	const struct zd_block all_members = *block;

	return anything;
}

static void any_trace(void *arg, const struct zdense_stage *stage)
{
}

#include "../../../module/lib/stream.c"
#include "../../../module/lib/verify.c"

#define OR_NULL(p) (anything ? (p) : NULL)

static u8 src[1 << 20], dst[1 << 20], work[1 << 20];

/* Return: true if both calls can succeed. */
static bool call_both(const struct zdense_options *options)
{
	const struct zdense_param param = { "", anything, anything };
	const struct zdense_codec codec = {
		.has_vector = anything,
		.params = &param,
		.param_count = anything % 2,
		.scratch_size = any_scratch_size,
		.pack_scratch_size = anything ? any_scratch_size : NULL,
		.encode = any_encode,
		.decode = any_decode,
	};
	size_t room = anything, other_room = anything;
	int err;

	err = zdense_compress_with(&codec, options, OR_NULL(src), anything,
				   OR_NULL(dst), &room, OR_NULL(work),
				   anything);
	return !zdense_decompress_with(&codec, options, OR_NULL(src), anything,
				       OR_NULL(dst), &other_room, OR_NULL(work),
				       anything) &&
	       !err;
}

int main(void)
{
	const struct zdense_setting setting = { OR_NULL(""), anything };
	struct zdense_options options = { .flags = anything,
					  .setting_count = anything % 2,
					  .settings = OR_NULL(&setting) };

	zd_verify = anything;
	zd_vector_allowed = anything;
	zd_verify_failures = anything;
	call_both(NULL);
	call_both(&options);
	options.trace = any_trace;
	if (call_both(&options))
		Frama_C_show_each_success();
	return 0;
}
