/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Pages that say which write they came from, and codecs that take next to no time
 * over them. A page is its version, repeated for some length, and then zeros. The
 * version also decides the form that the page takes in the store.
 */
#ifndef TOY_H
#define TOY_H

#include "../../../module/store/store.h"

/* No page has this version. Version 0 is the page of an empty slot. */
#define TOY_GARBLED ULONG_MAX

/* No codec shrinks a page whose version leaves this when divided by 64. */
#define TOY_HOPELESS 2

void toy_fill(void *page, unsigned long version);
unsigned long toy_version(const void *page);
void toy_use_codecs(struct zd_store_config *config);

#endif /* TOY_H */
