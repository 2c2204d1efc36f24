// SPDX-License-Identifier: GPL-2.0-only
/* The RAM that zram's allocator takes for a compressed page. */
#include <sys/utsname.h>

#include <zdense_shim.h>

#include "../common/system.h"
#include "zsmalloc.h"

#define OLD_CHAIN 4

/* The configuration tells, and failing that the version. */
struct zsmalloc running_zsmalloc(void)
{
	struct zsmalloc zsmalloc = { .max_chain = ZSMALLOC_DEFAULT_CHAIN };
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

double zsmalloc_ram(struct zsmalloc zsmalloc, size_t len, size_t page_size)
{
	struct zspage zspage = zsmalloc_zspage(zsmalloc, len, page_size);

	return (double)(zspage.pages * page_size) / zspage.objects;
}
