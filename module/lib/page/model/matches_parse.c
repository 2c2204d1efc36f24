// SPDX-License-Identifier: GPL-2.0-only
/* The scalar instances of the templates, and the choice of instance. */
#include "matches_parse_template.h"

void zd_links_alloc(struct zd_links *links, struct zd_arena *arena, u32 len)
{
	links->bits = min(fls(len) + 1, len <= 4096 ? 13 : 14);
	links->offsets =
		zd_arena_alloc(arena, sizeof(u16) * (len + ZD_WINDOW + 8));
	links->linked = zd_arena_alloc(arena, len / 8 + 16);
	links->latest = zd_arena_alloc(arena, sizeof(u16) << links->bits);
}

static noinline void link_positions(const struct zd_links *links,
				    const u8 *bytes, u32 start, u32 end)
{
	link_positions_template(links, bytes, start, end);
}

void zd_links_add(const struct zd_links *links, const u8 *bytes, u32 start,
		  u32 end, bool vector)
{
	/* An empty entry is position 0, which so links to itself. */
	if (!start)
		memset(links->latest, 0, sizeof(u16) << links->bits);
	ZD_DISPATCH(vector, link_positions, links, bytes, start, end);
}

static noinline void parse_matches(struct zd_matches *matches,
				   const struct zd_links *links)
{
	parse_matches_template(matches, links);
}

void zd_matches_parse(struct zd_matches *matches, const struct zd_links *links,
		      bool vector)
{
	ZD_DISPATCH(vector, parse_matches, matches, links);
}
