/* SPDX-License-Identifier: GPL-2.0-only */
/* The device's tracepoints, one event for each slot. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM zramdense

#if !defined(ZD_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define ZD_TRACE_H

#include <linux/tracepoint.h>

#include "device.h"

/* clang-format off */
TRACE_EVENT(zramdense_write,
	    TP_PROTO(const struct zd_device *device, unsigned long slot,
		     const struct zd_origin *origin, int err),
	    TP_ARGS(device, slot, origin, err),
	    TP_STRUCT__entry(__field(u64, owner)
			     __field(unsigned long, slot)
			     __field(u32, place)
			     __field(int, number)
			     __field(int, err)),
	    TP_fast_assign(__entry->owner = origin->owner;
			   __entry->slot = slot;
			   __entry->place = origin->place;
			   __entry->number = device->disk->first_minor;
			   __entry->err = err;),
	    TP_printk("zramdense%d slot=%lu owner=%llx place=%u err=%d",
		      __entry->number, __entry->slot, __entry->owner,
		      __entry->place, __entry->err));

TRACE_EVENT(zramdense_read,
	    TP_PROTO(const struct zd_device *device, unsigned long slot, int err),
	    TP_ARGS(device, slot, err),
	    TP_STRUCT__entry(__field(unsigned long, slot)
			     __field(int, number)
			     __field(int, err)),
	    TP_fast_assign(__entry->slot = slot;
			   __entry->number = device->disk->first_minor;
			   __entry->err = err;),
	    TP_printk("zramdense%d slot=%lu err=%d", __entry->number,
		      __entry->slot, __entry->err));

TRACE_EVENT(zramdense_free,
	    TP_PROTO(const struct zd_device *device, unsigned long slot),
	    TP_ARGS(device, slot),
	    TP_STRUCT__entry(__field(unsigned long, slot)
			     __field(int, number)),
	    TP_fast_assign(__entry->slot = slot;
			   __entry->number = device->disk->first_minor;),
	    TP_printk("zramdense%d slot=%lu", __entry->number, __entry->slot));
/* clang-format on */

#endif /* ZD_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
