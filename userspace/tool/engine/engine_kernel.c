// SPDX-License-Identifier: GPL-2.0-only
/* The engine that calls the kernel through /dev/zdense. */
#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/zdense.h>
#include <zdense_shim.h>

#include "engine.h"
#include "../common/message.h"

#define DEVICE "/dev/zdense"

struct kernel_coder {
	struct coder coder;
	int device;
	struct zdense_ioc_request request;
};

/**
 * kernel_device_open() - open the device
 * @explain: say why, if that fails
 *
 * Return: a file descriptor, or -1.
 */
int kernel_device_open(bool explain)
{
	int device = open(DEVICE, O_RDWR | O_CLOEXEC);

	if (device >= 0 || !explain)
		return device;
	if (errno == ENOENT || errno == ENODEV || errno == ENXIO)
		return fail(
			"the kernel engine needs " DEVICE
			": run 'sudo modprobe zdense_ioctl', or use --engine library");
	if (errno == EACCES || errno == EPERM)
		return fail("only root may use " DEVICE
			    ": use sudo, or --engine library");
	return fail(DEVICE ": %m");
}

static int kernel_call(struct coder *coder, unsigned long command,
		       const void *src, size_t src_len, void *dst,
		       size_t *dst_len, size_t dst_limit)
{
	struct kernel_coder *self = (struct kernel_coder *)coder;
	struct zdense_ioc_request request = self->request;

	if (src_len > ZDENSE_IOC_MAX_CODED)
		return -EMSGSIZE;
	request.src = (uintptr_t)src;
	request.src_len = src_len;
	request.dst = (uintptr_t)dst;
	request.dst_len = min(*dst_len, dst_limit);
	while (ioctl(self->device, command, &request))
		if (errno != EINTR)
			return errno == EBADMSG ? -EINVAL : -errno;
	*dst_len = request.dst_len;
	return 0;
}

static int kernel_compress(struct coder *coder, const void *src, size_t src_len,
			   void *dst, size_t *dst_len)
{
	return kernel_call(coder, ZDENSE_IOC_COMPRESS, src, src_len, dst,
			   dst_len, ZDENSE_IOC_MAX_CODED);
}

static int kernel_decompress(struct coder *coder, const void *src,
			     size_t src_len, void *dst, size_t *dst_len)
{
	return kernel_call(coder, ZDENSE_IOC_DECOMPRESS, src, src_len, dst,
			   dst_len, ZDENSE_IOC_MAX_PLAIN);
}

static void kernel_close(struct coder *coder)
{
	close(((struct kernel_coder *)coder)->device);
	free(coder);
}

/* The list lacks algorithms whose modules are not loaded; a call loads them. */
static int try_algorithm(struct coder *coder)
{
	u8 plain[64] = {}, coded[4096];
	size_t coded_len = sizeof(coded);

	return kernel_compress(coder, plain, sizeof(plain), coded, &coded_len);
}

/* The kernel serves one call at a time on each open file. */
static struct coder *kernel_clone(const struct coder *coder)
{
	const struct kernel_coder *self = (const struct kernel_coder *)coder;

	return kernel_coder_open(self->request.name, false);
}

/**
 * kernel_coder_open() - open one of the running kernel's algorithms
 * @algorithm: its name
 * @explain: say why, if that fails
 *
 * Return: the coder, or NULL.
 */
struct coder *kernel_coder_open(const char *algorithm, bool explain)
{
	int device = kernel_device_open(explain), err = -ENOENT;
	struct kernel_coder *self;

	if (device < 0)
		return NULL;
	self = xzalloc(sizeof(*self));
	self->coder.engine = "kernel";
	self->coder.compress = kernel_compress;
	self->coder.decompress = kernel_decompress;
	self->coder.close = kernel_close;
	self->coder.clone = kernel_clone;
	self->device = device;
	if (strlen(algorithm) < sizeof(self->request.name)) {
		strcpy(self->request.name, algorithm);
		err = try_algorithm(&self->coder);
	}
	if (!err)
		return &self->coder;

	if (explain && err == -ENOENT)
		fail("the kernel has no algorithm '%s'; see 'zdense list'",
		     algorithm);
	else if (explain)
		fail(DEVICE ": %s: %s", algorithm, strerror(-err));
	kernel_close(&self->coder);
	return NULL;
}
