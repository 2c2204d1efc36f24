/* SPDX-License-Identifier: GPL-2.0-only */
/* The bounded list in which a model gathers spans for the rANS encoder. */
#ifndef ZD_SPAN_LIST_H
#define ZD_SPAN_LIST_H

#include "rans.h"

/**
 * struct zd_span_list - spans in the order of decoding
 * @first: the array
 * @next: where the next span goes
 * @last: the array's last entry, which takes all spans that do not fit
 */
struct zd_span_list {
	u32 *first;
	u32 *next;
	u32 *last;
};

static inline struct zd_span_list zd_span_list(u32 *array, u32 capacity)
{
	return (struct zd_span_list){ array, array, array + capacity - 1 };
}

static __always_inline void zd_put_span(struct zd_span_list *list, u32 span)
{
	*list->next = span;
	list->next += list->next < list->last;
}

/* Return: the stream's length, or 0 if the list or @capacity was too small. */
static inline u32 zd_span_list_encode(const struct zd_span_list *list, u8 *out,
				      u32 capacity)
{
	if (list->next == list->last)
		return 0;
	return zd_rans_encode(list->first, list->next - list->first, out,
			      capacity);
}

#endif /* ZD_SPAN_LIST_H */
