// SPDX-License-Identifier: GPL-2.0-only
#include "byte_table.h"

#define CACHE_LINE 64

static_assert(ZD_BYTE_TABLES <= 64);

void zd_resolve_events(u32 *spans, const u32 *events, u32 count,
		       const u8 *table_of)
{
	u32 i;

	zd_observe_events(table_of, events, count);
	for (i = 0; i < count; i++) {
		u32 event = events[i];
		u32 span = zd_byte_spans[table_of[zd_event_context(event)]]
					[(u8)event];

		spans[i] = event ^
			   zd_only_if(event & ZD_EVENT_FLAG, event ^ span);
	}
}

void zd_fill_lookup(u8 *lookup, const u32 *spans)
{
	u32 symbol;

	for (symbol = 0; symbol < 256; symbol++) {
		u32 start = zd_span_start(spans[symbol]);
		u32 at = zd_lookup_index(start);
		u32 end = zd_lookup_index(start + zd_span_count(spans[symbol]));

		while (at < end)
			lookup[at++] = symbol;
	}
}

static __always_inline void prefetch_bytes(const void *bytes, size_t size)
{
	size_t at;

	_Pragma("GCC unroll 32") for (at = 0; at < size; at += CACHE_LINE)
		prefetch(bytes + at);
}

void zd_prefetch_tables(u64 tables)
{
	for (; tables; tables &= tables - 1) {
		u32 table = __ffs64(tables);

		prefetch_bytes(zd_byte_lookup[table],
			       sizeof(zd_byte_lookup[0]));
		prefetch_bytes(zd_byte_spans[table], sizeof(zd_byte_spans[0]));
	}
}
