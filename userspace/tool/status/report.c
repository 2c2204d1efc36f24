// SPDX-License-Identifier: GPL-2.0-only
/* What status has found, before it is printed as text or as JSON. */
#include <zdense.h>
#include <zdense_shim.h>

#include "../common/system.h"
#include "report.h"

struct warning *add_warning(struct warning **list, const char *text,
			    struct obstacle way_out)
{
	while (*list)
		list = &(*list)->next;
	*list = system_alloc(sizeof(**list));
	(*list)->text = text;
	(*list)->way_out = way_out;
	return *list;
}

/* Return: one of the algorithms to report on, ours first, or NULL after the last. */
const char *algorithm_at(size_t index)
{
	static const char *const stock[] = {
		"zstd", "lz4", "lz4hc", "lzo", "lzo-rle", "deflate", "842",
	};
	size_t ours = 0;

	while (zdense_codec_at(ours))
		ours++;
	if (index < ours)
		return zdense_name(zdense_codec_at(index));
	return index - ours < ARRAY_SIZE(stock) ? stock[index - ours] : NULL;
}
