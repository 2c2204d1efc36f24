// SPDX-License-Identifier: GPL-2.0-only
/*
 * Block framing: cuts a buffer into blocks, and stages each in the workspace.
 *
 * Only this file touches the caller's buffers, and it does so with copies of
 * checked length. That is why a codec can neither overrun them, nor see its
 * input change, nor make its output depend on the room that is left.
 *
 * Comments that start with an at sign are for Frama-C, and their names are defined
 * in userspace/tests/proof. See Documentation/internals/proof.rst.
 */
#include "arch/arch.h"
#include "block_header.h"
#include "options.h"
#include "verify.h"

/* The promised bound of 8 + length / 512 covers a header for every block. */
static_assert(ZD_HEADER_MAX <= 8 && ZD_HEADER_MAX <= ZDENSE_MIN_BLOCK / 512);

#define VECTOR_STATE_SIZE ALIGN(sizeof(struct zd_vector_state), ZD_BLOCK_ALIGN)

static const struct zdense_options default_options;

/* The parameter zdense.vector. Real-time kernels put latency before speed. */
#ifdef CONFIG_PREEMPT_RT
bool zd_vector_allowed;
#else
bool zd_vector_allowed = true;
#endif

/* A workspace that is only to decode a @pack can be smaller, but still suits a page. */
static size_t workspace_for(const struct zdense_codec *codec, u32 block_size,
			    bool pack)
{
	size_t scratch, pack_scratch = 0;
	u32 any_method = block_size;

	if (ZD_HAS_PACKS && pack && block_size > ZDENSE_MIN_BLOCK &&
	    codec->pack_scratch_size) {
		/*@ calls any_scratch_size; */
		pack_scratch = codec->pack_scratch_size(block_size);
		any_method = ZDENSE_MIN_BLOCK;
	}
	/*@ calls any_scratch_size; */
	scratch = codec->scratch_size(any_method);
	return ZD_BLOCK_ALIGN + VECTOR_STATE_SIZE +
	       2 * (block_size + 2 * ZD_BLOCK_PAD) + max(scratch, pack_scratch);
}

static u32 block_size_for(size_t len)
{
	u32 size = ZDENSE_MIN_BLOCK;

	/*@ loop invariant SIZE_FOR(size, len); loop assigns size; */
	while (size < len && size < ZDENSE_MAX_BLOCK)
		size *= 2;
	return size;
}

/*
 * Lay out the workspace for blocks of @len bytes, or for the largest that fit.
 * Return: the block size, or 0 if not even the smallest fits.
 */
static u32 lay_out(struct zd_block *block, const struct zdense_codec *codec,
		   size_t len, bool pack, u8 *work, size_t work_size)
{
	u32 size = block_size_for(len);

	/*@ loop invariant IS_BLOCK_SIZE(size); loop assigns size; */
	while (workspace_for(codec, size, pack) > work_size) {
		if (size == ZDENSE_MIN_BLOCK)
			return 0;
		size /= 2;
	}
	work = PTR_ALIGN(work, ZD_BLOCK_ALIGN);
	block->vector_state = (void *)work;
	block->plain = work + VECTOR_STATE_SIZE + ZD_BLOCK_PAD;
	block->coded = block->plain + size + 2 * ZD_BLOCK_PAD;
	block->scratch = block->coded + size + ZD_BLOCK_PAD;
	memset(block->plain - ZD_BLOCK_PAD, 0, ZD_BLOCK_PAD);
	return size;
}

static void stage_input(u8 *staged, const u8 *input, u32 len)
{
	memcpy(staged, input, len);
	memset(staged + len, 0, ZD_BLOCK_PAD);
}

void zd_claim_vector(const struct zd_block *block)
{
	if (block->vector)
		zd_vector_begin(block->vector_state);
}

void zd_release_vector(const struct zd_block *block)
{
	if (block->vector)
		zd_vector_end(block->vector_state);
}

noinline void zd_vector_yield(struct zd_vector_state *state)
{
	zd_vector_end(state);
	zd_vector_begin(state);
}

void zd_yield(const struct zd_block *block)
{
	if (block->vector)
		zd_vector_yield(block->vector_state);
}

/* The stages of a @pack take a page each, however long it is. */
static void begin_block(struct zd_block *block,
			const struct zdense_codec *codec, bool pack)
{
	block->vector = codec->has_vector && !zd_tracing(block) &&
			!(block->options->flags & ZDENSE_SCALAR) &&
			(pack || block->len <= ZD_VECTOR_MAX_BLOCK) &&
			zdense_vector_usable();
	zd_claim_vector(block);
}

static bool setting_valid(const struct zdense_codec *codec,
			  const struct zdense_setting *setting)
{
	size_t i;

	/*@ loop assigns i; */
	for (i = 0; setting->name && i < codec->param_count; i++)
		if (!strcmp(setting->name, codec->params[i].name))
			return setting->value >= codec->params[i].min &&
			       setting->value <= codec->params[i].max;
	return false;
}

static bool options_valid(const struct zdense_codec *codec,
			  const struct zdense_options *options)
{
	unsigned int i;

	/*@ loop assigns i; */
	for (i = 0; i < options->setting_count; i++)
		if (!options->settings ||
		    !setting_valid(codec, &options->settings[i]))
			return false;
	return !(options->flags & ~ZDENSE_SCALAR);
}

static bool arguments_valid(const struct zdense_codec *codec,
			    const struct zdense_options *options,
			    const void *src, size_t src_len, const void *dst,
			    const size_t *dst_len, const void *work)
{
	return codec && work && dst_len && (src || !src_len) &&
	       (dst || !*dst_len) && options_valid(codec, options);
}

static int decode_block(const struct zdense_codec *codec,
			struct zd_block *block, const u8 *payload,
			const struct zd_header *header, u32 wanted)
{
	int err;

	block->len = header->len;
	block->wanted = wanted;
	block->coded_len = header->payload_len;
	stage_input(block->coded, payload, block->coded_len);
	begin_block(block, codec, zd_is_pack(header->method));
	if (!block->vector)
		memset(block->coded + block->coded_len + ZD_BLOCK_PAD, 0,
		       zd_block_room(block) - block->coded_len);
	/*@ calls any_decode; */
	err = codec->decode(block, header->method);
	zd_release_vector(block);
	return err;
}

/* Fill in the header's method and payload length for the staged block. */
static void encode_block(const struct zdense_codec *codec,
			 struct zd_block *block, struct zd_header *header)
{
	header->method = ZD_METHOD_STORED;
	if (block->len) {
		zd_trace_text(block, "input", block->plain, block->len);
		begin_block(block, codec,
			    ZD_HAS_PACKS && codec->pack_scratch_size);
		/*@ calls any_encode; */
		header->method = codec->encode(block);
		zd_release_vector(block);
	}
	header->payload_len = header->method == ZD_METHOD_STORED ?
				      block->len :
				      block->coded_len;
}

/* Return: the size of the header and the payload, or 0 if they do not fit. */
static u32 write_block(const struct zd_block *block,
		       const struct zd_header *header, u8 *dst, size_t room)
{
	const u8 *payload = header->method == ZD_METHOD_STORED ? block->plain :
								 block->coded;
	u8 header_bytes[ZD_HEADER_MAX];
	u32 header_len = zd_header_write(header, header_bytes);

	zd_trace_number(block, "method", header->method);
	zd_trace(block, "payload", payload, header->payload_len);
	if (header_len + header->payload_len > room)
		return 0;
	memcpy(dst, header_bytes, header_len);
	memcpy(dst + header_len, payload, header->payload_len);
	return header_len + header->payload_len;
}

/*
 * Decode the @size bytes that write_block() left at @stream, as a later caller
 * will. Return: true if that gives plain bytes, right or wrong, of the old length.
 */
static bool read_back(const struct zdense_codec *codec, struct zd_block *block,
		      const u8 *stream, u32 size)
{
	struct zd_header header;
	u32 header_len = zd_header_read(&header, stream, size);
	u32 block_size = block_size_for(block->len);
	size_t scratch_size;

	if (!header_len || header.len != block->len)
		return false;
	if (header.method == ZD_METHOD_STORED) {
		stage_input(block->plain, stream + header_len, header.len);
		return true;
	}
	/*@ calls any_scratch_size; */
	scratch_size = codec->scratch_size(block_size);
	zd_verify_poison(block, scratch_size);
	return !decode_block(codec, block, stream + header_len, &header,
			     header.len);
}

/*
 * Replace the @size bytes that write_block() has left at @dst with a raw block,
 * unless they decode to @src. Return: as from write_block().
 *
 * The workspace has no room for a second copy of the block, so the decoder
 * overwrites the staged one. A page under direct I/O may differ from that by
 * now, through no fault of the codec. The @digest from before encoding keeps
 * such pages out of the count; it never decides what is stored.
 */
static noinline u32 verify_block(const struct zdense_codec *codec,
				 struct zd_block *block,
				 struct zd_header *header, const u8 *src,
				 u64 digest, u8 *dst, u32 size, size_t room)
{
	bool decoded = read_back(codec, block, dst, size);

	if (decoded && !memcmp(block->plain, src, block->len))
		return size;
	if (!decoded || zd_verify_digest(block->plain, block->len) != digest)
		zd_verify_report(codec, header->method);

	stage_input(block->plain, src, block->len);
	header->method = ZD_METHOD_STORED;
	header->payload_len = block->len;
	return write_block(block, header, dst, room);
}

int zdense_compress_with(const struct zdense_codec *codec,
			 const struct zdense_options *options, const void *src,
			 size_t src_len, void *dst, size_t *dst_len, void *work,
			 size_t work_size)
{
	struct zd_block block = { .options = options ?: &default_options };
	struct zd_header header;
	size_t written = 0;
	u32 block_size;

	if (!arguments_valid(codec, block.options, src, src_len, dst, dst_len,
			     work))
		return -EINVAL;
	block_size = lay_out(&block, codec, src_len, false, work, work_size);
	if (!block_size)
		return -EINVAL;

	/*@ COMPRESSING */
	for (;;) {
		size_t room = *dst_len - written;
		u64 digest = 0;
		bool verify;
		u32 size;

		header.len = min_t(size_t, src_len, block_size);
		header.last = header.len == src_len;
		block.len = header.len;
		if (block.len)
			stage_input(block.plain, src, block.len);
		verify = unlikely(READ_ONCE(zd_verify)) && block.len;
		if (verify)
			digest = zd_verify_digest(block.plain, block.len);
		encode_block(codec, &block, &header);
		size = write_block(&block, &header, dst, room);
		if (verify && size)
			size = verify_block(codec, &block, &header, src, digest,
					    dst, size, room);
		if (!size)
			return -ENOSPC;
		written += size;
		dst += size;
		if (header.last)
			break;
		src += header.len;
		src_len -= header.len;
	}
	*dst_len = written;
	return 0;
}
EXPORT_SYMBOL_GPL(zdense_compress_with);

static int decompress(const struct zdense_codec *codec,
		      const struct zdense_options *options, const void *src,
		      size_t src_len, void *dst, size_t *dst_len, size_t wanted,
		      void *work, size_t work_size)
{
	struct zd_block block = { .options = options ?: &default_options };
	struct zd_header header;
	size_t written = 0;

	if (!arguments_valid(codec, block.options, src, src_len, dst, dst_len,
			     work))
		return -EINVAL;

	/*@ DECOMPRESSING */
	do {
		u32 header_len = zd_header_read(&header, src, src_len);
		const u8 *plain;
		u32 len;

		if (!header_len)
			return -EINVAL;
		len = min_t(size_t, header.len, wanted - written);
		src += header_len;
		plain = src;

		/* Decode first: bad bytes are -EINVAL whatever the room is. */
		if (header.method != ZD_METHOD_STORED) {
			int err;

			if (lay_out(&block, codec, header.len,
				    zd_is_pack(header.method), work,
				    work_size) < header.len)
				return -E2BIG;
			err = decode_block(codec, &block, src, &header, len);
			if (err)
				return err;
			plain = block.plain;
		}
		if (len > *dst_len - written)
			return -ENOSPC;
		if (len)
			memcpy(dst + written, plain, len);
		written += len;
		src += header.payload_len;
		src_len -= header_len + header.payload_len;
	} while (!header.last && written < wanted);

	*dst_len = written;
	return 0;
}

int zdense_decompress_with(const struct zdense_codec *codec,
			   const struct zdense_options *options,
			   const void *src, size_t src_len, void *dst,
			   size_t *dst_len, void *work, size_t work_size)
{
	return decompress(codec, options, src, src_len, dst, dst_len, SIZE_MAX,
			  work, work_size);
}
EXPORT_SYMBOL_GPL(zdense_decompress_with);

int zdense_decompress_start(const struct zdense_codec *codec, const void *src,
			    size_t src_len, void *dst, size_t *dst_len,
			    size_t wanted, void *work, size_t work_size)
{
	return decompress(codec, NULL, src, src_len, dst, dst_len, wanted, work,
			  work_size);
}
EXPORT_SYMBOL_GPL(zdense_decompress_start);

int zdense_compress(const struct zdense_codec *codec, const void *src,
		    size_t src_len, void *dst, size_t *dst_len, void *work,
		    size_t work_size)
{
	return zdense_compress_with(codec, NULL, src, src_len, dst, dst_len,
				    work, work_size);
}
EXPORT_SYMBOL_GPL(zdense_compress);

int zdense_decompress(const struct zdense_codec *codec, const void *src,
		      size_t src_len, void *dst, size_t *dst_len, void *work,
		      size_t work_size)
{
	return decompress(codec, NULL, src, src_len, dst, dst_len, SIZE_MAX,
			  work, work_size);
}
EXPORT_SYMBOL_GPL(zdense_decompress);

size_t zdense_workspace_size(const struct zdense_codec *codec, size_t max_len)
{
	return codec ? workspace_for(codec, block_size_for(max_len), false) : 0;
}
EXPORT_SYMBOL_GPL(zdense_workspace_size);

size_t zdense_decompress_workspace_size(const struct zdense_codec *codec,
					size_t max_len)
{
	return codec ? workspace_for(codec, block_size_for(max_len), true) : 0;
}
EXPORT_SYMBOL_GPL(zdense_decompress_workspace_size);

size_t zdense_compress_bound(size_t src_len)
{
	size_t bound = src_len + 8 + src_len / 512;

	return bound < src_len ? SIZE_MAX : bound;
}
EXPORT_SYMBOL_GPL(zdense_compress_bound);

bool zdense_vector_usable(void)
{
	return zd_vector_allowed && zd_vector_usable();
}
EXPORT_SYMBOL_GPL(zdense_vector_usable);
