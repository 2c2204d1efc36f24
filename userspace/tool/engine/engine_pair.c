// SPDX-License-Identifier: GPL-2.0-only
/* A coder that compresses with two others, and keeps the shorter stream. */
#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "engine.h"
#include "../common/message.h"

struct pair_coder {
	struct coder coder;
	struct coder *first;
	struct coder *second;
	unsigned char stream[ZDENSE_MAX_BLOCK];
};

/* The second gets less room than the first took, so it succeeds only if it wins. */
static int pair_compress(struct coder *coder, const void *src, size_t src_len,
			 void *dst, size_t *dst_len)
{
	struct pair_coder *self = (struct pair_coder *)coder;
	int err =
		self->first->compress(self->first, src, src_len, dst, dst_len);
	size_t len;

	/* The first has already tried the second's method on a single page. */
	if (err || src_len <= ZDENSE_MIN_BLOCK)
		return err;
	len = MIN(*dst_len - 1, sizeof(self->stream));
	err = self->second->compress(self->second, src, src_len, self->stream,
				     &len);
	if (err)
		return err == -ENOSPC ? 0 : err;
	memcpy(dst, self->stream, len);
	*dst_len = len;
	return 0;
}

static int pair_decompress(struct coder *coder, const void *src, size_t src_len,
			   void *dst, size_t *dst_len)
{
	struct coder *first = ((struct pair_coder *)coder)->first;

	return first->decompress(first, src, src_len, dst, dst_len);
}

static void pair_close(struct coder *coder)
{
	struct pair_coder *self = (struct pair_coder *)coder;

	if (self->first)
		self->first->close(self->first);
	if (self->second)
		self->second->close(self->second);
	free(self);
}

static struct coder *pair_clone(const struct coder *coder)
{
	const struct pair_coder *self = (const struct pair_coder *)coder;
	struct pair_coder *copy = malloc(sizeof(*copy));

	if (!copy)
		return NULL;
	copy->coder = *coder;
	copy->first = self->first->clone(self->first);
	copy->second = self->second->clone(self->second);
	if (copy->first && copy->second)
		return &copy->coder;
	pair_close(&copy->coder);
	return NULL;
}

/**
 * file_coder_open() - open an algorithm to compress files with
 * @engine: as for coder_open()
 * @algorithm: likewise
 * @max_len: likewise
 * @options: likewise
 *
 * zdense-max reads the streams of bwt-rans, which are shorter on text. It does not
 * make them of long blocks, to spare the kernel's memory, but a file can have them.
 *
 * Return: the coder, or NULL after a message that gives the cause.
 */
struct coder *file_coder_open(enum engine engine, const char *algorithm,
			      size_t max_len,
			      const struct zdense_options *options)
{
	struct coder *first = coder_open(engine, algorithm, max_len, options);
	struct pair_coder *self;

	if (!first || strcmp(algorithm, "zdense-max"))
		return first;
	self = xzalloc(sizeof(*self));
	self->coder = (struct coder){ first->engine, pair_compress,
				      pair_decompress, pair_close, pair_clone };
	self->first = first;
	self->second = coder_open(engine, "bwt-rans", max_len, options);
	if (self->second)
		return &self->coder;
	pair_close(&self->coder);
	return NULL;
}
