/* SPDX-License-Identifier: GPL-2.0-only */
/* The RAM that zram's allocator takes for a compressed page. */
#ifndef TOOL_ZSMALLOC_H
#define TOOL_ZSMALLOC_H

#include <zspage.h>

struct zsmalloc running_zsmalloc(void);
double zsmalloc_ram(struct zsmalloc zsmalloc, size_t len, size_t page_size);

#endif /* TOOL_ZSMALLOC_H */
