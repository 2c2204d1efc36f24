/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Between the program and the objects that Kbuild makes. Either side includes
 * this after its own headers for size_t.
 */
#ifndef KBUILD_BACKEND_H
#define KBUILD_BACKEND_H

/* The kernel aligns its stack to 8 bytes, and a program's code expects 16. */
#define __called_by_kernel __attribute__((force_align_arg_pointer))

/* One of zram's backends, open for one thread. */
struct backend;

/* In kernel/ */
const char *kernel_boot(void);
struct backend *backend_open(const char *name, int level, size_t page_size,
			     void *dictionary, size_t dictionary_len);
int backend_compress(struct backend *backend, const void *src, size_t src_len,
		     void *dst, size_t *dst_len);
int backend_decompress(struct backend *backend, const void *src, size_t src_len,
		       void *dst, size_t *dst_len);

/* In the program */
void *backend_alloc(size_t size);
void backend_free(const void *memory);
void kernel_code_failed(void);

#endif /* KBUILD_BACKEND_H */
