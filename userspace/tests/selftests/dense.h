/* SPDX-License-Identifier: GPL-2.0-only */
/* What the tests of zramdense share. */
#ifndef SELFTEST_DENSE_H
#define SELFTEST_DENSE_H

#include "selftest.h"

#define BLOCK 4096
#define PACK_BYTES 65536
#define PACK_PAGES (PACK_BYTES / PAGE)

struct io_stat {
	long long failed_reads, failed_writes, invalid, frees;
};

struct io_stat io_stat(void);
long long reads_from_packs(void);
void pack_all(void);

u8 *sample_pages(size_t count, enum zd_sample kind, u64 seed);

int open_dense(void);
int try_write_pages(size_t slot, const u8 *pages, size_t count);
void write_pages(size_t slot, const u8 *pages, size_t count);
bool holds_pages(size_t slot, const u8 *pages, size_t count);
void clear_bytes(unsigned long command, u64 start, u64 len);
void discard_pages(size_t slot, size_t count);

#endif /* SELFTEST_DENSE_H */
