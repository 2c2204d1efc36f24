// SPDX-License-Identifier: GPL-2.0-only
/* The engine that calls the built-in library. */
#include <string.h>

#include "engine.h"
#include "../common/message.h"

struct library_coder {
	struct coder coder;
	const struct zdense_codec *codec;
	struct zdense_options options;
	size_t work_size;
	unsigned char work[];
};

static int library_compress(struct coder *coder, const void *src,
			    size_t src_len, void *dst, size_t *dst_len)
{
	struct library_coder *self = (struct library_coder *)coder;

	return zdense_compress_with(self->codec, &self->options, src, src_len,
				    dst, dst_len, self->work, self->work_size);
}

static int library_decompress(struct coder *coder, const void *src,
			      size_t src_len, void *dst, size_t *dst_len)
{
	struct library_coder *self = (struct library_coder *)coder;

	return zdense_decompress_with(self->codec, &self->options, src, src_len,
				      dst, dst_len, self->work,
				      self->work_size);
}

static void library_close(struct coder *coder)
{
	free(coder);
}

static struct coder *library_clone(const struct coder *coder)
{
	const struct library_coder *self = (const struct library_coder *)coder;
	struct library_coder *copy = calloc(1, sizeof(*self) + self->work_size);

	if (!copy)
		return NULL;
	memcpy(copy, self, offsetof(struct library_coder, work));
	return &copy->coder;
}

/**
 * library_coder_open() - open one of the library's algorithms
 * @algorithm: its name
 * @max_len: the longest uncompressed buffer that the coder will see
 * @options: settings, or NULL
 *
 * Return: the coder, or NULL, without a message, if the name is unknown.
 */
struct coder *library_coder_open(const char *algorithm, size_t max_len,
				 const struct zdense_options *options)
{
	const struct zdense_codec *codec = zdense_find(algorithm);
	size_t work_size = zdense_workspace_size(codec, max_len);
	struct library_coder *self;

	if (!codec)
		return NULL;
	self = xzalloc(sizeof(*self) + work_size);
	self->coder.engine = "library";
	self->coder.compress = library_compress;
	self->coder.decompress = library_decompress;
	self->coder.close = library_close;
	self->coder.clone = library_clone;
	self->codec = codec;
	self->work_size = work_size;
	if (options)
		self->options = *options;
	return &self->coder;
}
