// SPDX-License-Identifier: GPL-2.0-only
/* The RAM that zram's allocator takes for a compressed page. */
#include <sys/utsname.h>

#include <zdense_shim.h>

#include "../common/system.h"
#include "zsmalloc.h"

#define MIN_SLOT 32
#define OLD_CHAIN 4
#define DEFAULT_CHAIN 8

/* The configuration tells, and failing that the version. */
struct zsmalloc running_zsmalloc(void)
{
	struct zsmalloc zsmalloc = { .max_chain = DEFAULT_CHAIN };
	struct utsname kernel = {};
	const char *chain;

	uname(&kernel);
	system_open("");
	chain = line_after(system_kernel_config(kernel.release),
			   "CONFIG_ZSMALLOC_CHAIN_SIZE=");
	if (chain)
		zsmalloc.max_chain = clamp(atoi(chain), OLD_CHAIN, 16);
	else if (strverscmp(kernel.release, "6.3") < 0)
		zsmalloc = (struct zsmalloc){ OLD_CHAIN, true };
	system_close();
	return zsmalloc;
}

static bool packs_better(struct zsmalloc zsmalloc, size_t slot, size_t chain,
			 size_t other)
{
	if (!zsmalloc.by_percent)
		return chain % slot < other % slot;
	return (chain - chain % slot) * 100 / chain >
	       (other - other % slot) * 100 / other;
}

/* zsmalloc adds a handle, and its size classes are 32 + i * page_size / 256. */
double zsmalloc_ram(struct zsmalloc zsmalloc, size_t len, size_t page_size)
{
	size_t slot = max_t(size_t, len + sizeof(long), MIN_SLOT);
	size_t best = page_size, pages;

	slot = MIN_SLOT + ALIGN(slot - MIN_SLOT, page_size / 256);
	slot = min(slot, page_size);
	for (pages = 2; pages <= zsmalloc.max_chain; pages++)
		if (packs_better(zsmalloc, slot, pages * page_size, best))
			best = pages * page_size;
	return (double)best / (best / slot);
}
