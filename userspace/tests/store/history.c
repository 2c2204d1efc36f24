// SPDX-License-Identifier: GPL-2.0-only
/*
 * A history is linearizable if its calls can be put in an order in which each read
 * gets the last write's version, and none comes before one that returned before it
 * began. That holds for a store if it holds for each slot.
 */
#include "history.h"

void history_add(struct history *history, struct call call)
{
	CHECK(history->count < ARRAY_SIZE(history->calls));
	history->calls[history->count++] = call;
}

/* Return: true if the calls whose bits are in @left can follow a slot at @version. */
static bool can_order(const struct call *calls, u64 left, unsigned long version)
{
	u64 first_end = U64_MAX, rest;

	for (rest = left; rest; rest &= rest - 1)
		first_end = min(first_end, calls[__ffs64(rest)].end);
	for (rest = left; rest; rest &= rest - 1) {
		const struct call *call = &calls[__ffs64(rest)];
		u64 others = left & ~BIT_ULL(call - calls);

		if (call->start > first_end)
			continue;
		/* A read that fits now loses nothing by going first. */
		if (!call->writes && call->version == version)
			return can_order(calls, others, version);
		if (call->writes && can_order(calls, others, call->version))
			return true;
	}
	return !left;
}

bool history_is_linearizable(const struct history *history)
{
	return can_order(history->calls, BIT_ULL(history->count) - 1, 0);
}

void history_print(const struct history *history)
{
	const struct call *call;

	for (call = history->calls; call < history->calls + history->count;
	     call++)
		printf("# steps %llu to %llu: %s %lu\n", call->start, call->end,
		       call->writes ? "wrote" : "read", call->version);
}
