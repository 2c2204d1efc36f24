/* SPDX-License-Identifier: GPL-2.0-only */
/* One interface to an algorithm, whether the library or the kernel runs it. */
#ifndef TOOL_ENGINE_H
#define TOOL_ENGINE_H

#include <zdense.h>

enum engine {
	ENGINE_AUTO,
	ENGINE_LIBRARY,
	ENGINE_KERNEL,
};

struct coder;

/* The parameters and results are those of zdense_compress(). */
typedef int coder_fn(struct coder *coder, const void *src, size_t src_len,
		     void *dst, size_t *dst_len);

/**
 * struct coder - an open algorithm, for one thread; engines embed it
 * @engine: the engine's name, for people
 * @compress: compress a buffer
 * @decompress: decompress one
 * @close: free the coder
 * @clone: open the same for another thread; returns NULL, with no message, if it cannot
 */
struct coder {
	const char *engine;
	coder_fn *compress;
	coder_fn *decompress;
	void (*close)(struct coder *coder);
	struct coder *(*clone)(const struct coder *coder);
};

enum engine parse_engine(const char *text);
struct coder *coder_open(enum engine engine, const char *algorithm,
			 size_t max_len, const struct zdense_options *options);
struct coder *file_coder_open(enum engine engine, const char *algorithm,
			      size_t max_len,
			      const struct zdense_options *options);
struct coder *library_coder_open(const char *algorithm, size_t max_len,
				 const struct zdense_options *options);
struct coder *kernel_coder_open(const char *algorithm, bool explain);
int kernel_device_open(bool explain);

#endif /* TOOL_ENGINE_H */
