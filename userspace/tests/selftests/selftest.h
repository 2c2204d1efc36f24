/* SPDX-License-Identifier: GPL-2.0-only */
/* What the kselftests share: the harness, test pages, the ioctl and probes. */
#ifndef SELFTEST_H
#define SELFTEST_H

#include <linux/zdense.h>
#include <unistd.h>
#include <zdense.h>

#include "../../../module/core/sample.h"
#include "../guest/system.h"

#define PAGE getpagesize()
#define MAX_PAGE 65536

/* The vector unit, as the guest's features and our functions' names spell it. */
#ifdef __aarch64__
#define VECTOR_UNIT "neon"
#else
#define VECTOR_UNIT "avx2"
#endif

/* The test pages are fewer where they are large, so as to fit TEST_BYTES. */
#define TEST_BYTES (100 * 16384)
#define PAGES (PAGE > 16384 ? TEST_BYTES / PAGE : 100)

/* zram and zswap keep every stream that is shorter; longer ones they may not. */
#define SURELY_KEPT (PAGE / 4 * 3)

#define ZDENSE_DEVICE "/dev/zdense"
#define DISK_DEVICE "/dev/vda"
#define TRACING "/sys/kernel/tracing/"
#define KMEMLEAK "/sys/kernel/debug/kmemleak"
#define ZSWAP_STORED_PAGES "/sys/kernel/debug/zswap/stored_pages"

void stay_on_this_cpu(void);

u8 *map_pages(size_t count);

/* Every fifth page is noise, and no page is filled with one value. */
u8 *make_pages(void);
bool pages_intact(const u8 *pages);
size_t page_out_range(u8 *pages, size_t count);
unsigned int page_out(u8 *pages);
void write_to_zram(const u8 *pages);
bool zram_holds_pages(void);

size_t library_compress(const char *name, const u8 *src, size_t len, u8 *dst,
			size_t block_size);
bool kernel_has(const char *feature);

int unload(const char *module);
bool debug_checks_clean(void);

int open_device(void);
struct zdense_ioc_request make_request(const char *name, u32 via,
				       const void *src, size_t src_len,
				       void *dst, size_t dst_len);
int call(int fd, unsigned long command, void *argument);

void mount_tracing(void);
void probe_codec_calls(void);
long long codec_calls(const char *function, const char *name);
unsigned int probe_vector_functions(void);
long long vector_calls(void);

#endif /* SELFTEST_H */
