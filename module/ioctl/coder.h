/* SPDX-License-Identifier: GPL-2.0-only */
/* Any compression algorithm of the kernel, through any of its interfaces. */
#ifndef ZD_IOCTL_CODER_H
#define ZD_IOCTL_CODER_H

#include <linux/zdense.h>

struct zd_interface;

/**
 * struct zd_coder - an algorithm that is ready to run
 * @interface: how it is called
 * @state: the interface's own
 * @plain: %ZDENSE_IOC_MAX_PLAIN bytes for uncompressed data
 * @coded: %ZDENSE_IOC_MAX_CODED bytes for compressed data
 *
 * The buffers start as zeros, so they never hold anyone else's bytes.
 */
struct zd_coder {
	const struct zd_interface *interface;
	void *state;
	u8 *plain;
	u8 *coded;
};

/**
 * struct zd_job - one run of a coder, from one of its buffers to the other
 * @compress: the direction
 * @flags: those of the request
 * @src: the buffer with the input
 * @src_len: the input's length
 * @dst: the other buffer
 * @dst_len: the output's length, after a successful run
 */
struct zd_job {
	bool compress;
	u32 flags;
	u8 *src;
	unsigned int src_len;
	u8 *dst;
	unsigned int dst_len;
};

u32 zd_coder_interfaces(const char *name);
struct zd_coder *zd_coder_open(const char *name, u32 via);
void zd_coder_close(struct zd_coder *coder);
int zd_coder_run(struct zd_coder *coder, struct zd_job *job);

#endif /* ZD_IOCTL_CODER_H */
