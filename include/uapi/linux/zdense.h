/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/*
 * The interface of /dev/zdense: see Documentation/reference/ioctl.rst.
 *
 * Every structure has the same layout for 32-bit and 64-bit callers. Reserved
 * fields and unknown flags must be zero. A call that fails changes no field.
 */
#ifndef _UAPI_LINUX_ZDENSE_H
#define _UAPI_LINUX_ZDENSE_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* The size of a name field, which must hold a terminating NUL. */
#define ZDENSE_IOC_NAME_SIZE 64

/* A length, a capacity or a count above its limit gets EMSGSIZE. */
#define ZDENSE_IOC_MAX_PLAIN 65536
#define ZDENSE_IOC_MAX_CODED 131072
#define ZDENSE_IOC_MAX_LOOPS 1000000

/*
 * How an algorithm is called.
 *
 * AUTO:    LIBRARY for zdense's algorithms, ACOMP for all others.
 * COMP:    crypto_comp, which zram used before Linux 6.12; later kernels lack it.
 * ACOMP:   crypto_acomp, which zswap uses.
 * LIBRARY: zdense_compress() and zdense_decompress() with a workspace for
 *          64 KiB blocks, for the same bytes as the userspace library gives.
 *
 * Through COMP and ACOMP, zdense's algorithms work in blocks of one page, and
 * a stream with larger blocks may get E2BIG.
 */
#define ZDENSE_IOC_VIA_AUTO 0
#define ZDENSE_IOC_VIA_COMP 1
#define ZDENSE_IOC_VIA_ACOMP 2
#define ZDENSE_IOC_VIA_LIBRARY 3

/* Use no vector instructions; only through ZDENSE_IOC_VIA_LIBRARY. */
#define ZDENSE_IOC_SCALAR 0x1

/**
 * struct zdense_ioc_algorithm - one entry in the list of algorithms
 * @index: in: a position, counted from 0; past the last one gets ENOENT
 * @interfaces: out: bit (1 << ZDENSE_IOC_VIA_*) is set for each that works
 * @name: out: the algorithm's name
 * @reserved: zero
 */
struct zdense_ioc_algorithm {
	__u32 index;
	__u32 interfaces;
	char name[ZDENSE_IOC_NAME_SIZE];
	__u32 reserved[4];
};

/**
 * struct zdense_ioc_request - one buffer to compress or decompress
 * @name: any compression algorithm of the running kernel; else ENOENT
 * @via: one of ZDENSE_IOC_VIA_*; EOPNOTSUPP if the algorithm lacks it
 * @flags: %ZDENSE_IOC_SCALAR, or 0
 * @src: the input's address
 * @dst: the output's address
 * @src_len: the input's length
 * @dst_len: the capacity of @dst going in, the output's length coming out;
 *	ENOSPC if that is too small
 * @reserved: zero
 *
 * A stream that does not decode gets EBADMSG, and a bad field EINVAL.
 */
struct zdense_ioc_request {
	char name[ZDENSE_IOC_NAME_SIZE];
	__u32 via;
	__u32 flags;
	__aligned_u64 src;
	__aligned_u64 dst;
	__u32 src_len;
	__u32 dst_len;
	__u32 reserved[4];
};

#define ZDENSE_IOC_OP_COMPRESS 0
#define ZDENSE_IOC_OP_DECOMPRESS 1

/**
 * struct zdense_ioc_timing - a request that is repeated and timed in the kernel
 * @request: as for a single call, and its output is returned in the same way
 * @op: %ZDENSE_IOC_OP_COMPRESS or %ZDENSE_IOC_OP_DECOMPRESS
 * @loops: the number of repeats, at least 1
 * @total_ns: out: the time of all repeats, without set-up and copying
 * @best_ns: out: the time of the quickest
 * @reserved: zero
 */
struct zdense_ioc_timing {
	struct zdense_ioc_request request;
	__u32 op;
	__u32 loops;
	__aligned_u64 total_ns;
	__aligned_u64 best_ns;
	__u32 reserved[4];
};

#define ZDENSE_IOC_TYPE 0xD5

#define ZDENSE_IOC_LIST _IOWR(ZDENSE_IOC_TYPE, 0, struct zdense_ioc_algorithm)
#define ZDENSE_IOC_COMPRESS _IOWR(ZDENSE_IOC_TYPE, 1, struct zdense_ioc_request)
#define ZDENSE_IOC_DECOMPRESS \
	_IOWR(ZDENSE_IOC_TYPE, 2, struct zdense_ioc_request)
#define ZDENSE_IOC_TIME _IOWR(ZDENSE_IOC_TYPE, 3, struct zdense_ioc_timing)

#endif /* _UAPI_LINUX_ZDENSE_H */
