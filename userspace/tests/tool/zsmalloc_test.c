// SPDX-License-Identifier: GPL-2.0-only
/* The estimate's model of zsmalloc, on page sizes that this machine may lack. */
#include <zdense_shim.h>

#include "../../tool/estimate/zsmalloc.h"
#include "../tap.h"

/* Count up through the classes; one page holds as many slots as fit. */
static bool has_the_kernels_classes(size_t page_size)
{
	struct zsmalloc unchained = { .max_chain = 1 };
	size_t slot = 32, len;

	for (len = 1; len <= page_size + 1; len++) {
		if (len + sizeof(long) > slot)
			slot = min(slot + page_size / 256, page_size);
		if (zsmalloc_ram(unchained, len, page_size) !=
		    (double)page_size / (page_size / slot))
			return false;
	}
	return true;
}

int main(void)
{
	struct zsmalloc chained = { .max_chain = 8 };
	size_t page_size;

	for (page_size = 4096; page_size <= 65536; page_size *= 2)
		tap_result(has_the_kernels_classes(page_size),
			   "size classes with pages of %zu bytes", page_size);
	tap_result(zsmalloc_ram(chained, 50, 16384) == 96,
		   "three pages of 16 KiB hold 512 slots of 96 bytes");
	return tap_done();
}
