// SPDX-License-Identifier: GPL-2.0-only
/* The scalar instances of the templates, the choice of instance, and help with rows. */
#include "matches_parse_template.h"
#include "probes.h"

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

void zd_links_prefer(const struct zd_links *links, const u8 *bytes, u32 start,
		     u32 end, u32 offset)
{
	u32 pos, i;

	/* Whole groups are compared, so a short match does not hide a nearer one. */
	for (pos = ALIGN(max(start, offset), 8); pos + 16 <= end; pos += 8) {
		const u8 *p = bytes + pos;

		if (get_unaligned_le64(p) != get_unaligned_le64(p - offset) ||
		    get_unaligned_le64(p + 8) !=
			    get_unaligned_le64(p + 8 - offset))
			continue;
		for (i = 0; i < 8; i++)
			links->offsets[pos + i] = offset;
	}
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

void zd_matches_use_row(struct zd_matches *matches)
{
	u32 row = zd_find_row(matches->bytes, matches->len, 1),
	    from = matches->len;
	struct zd_match *match = matches->list;
	const u8 *bytes = matches->bytes;

	while (row && from > row && bytes[from - 1] == bytes[from - 1 - row])
		from--;
	if (from > matches->len / 2)
		return;
	while (match < matches->list + matches->count &&
	       match->pos + match->len <= from)
		match++;
	*match++ = (struct zd_match){ from, matches->len - from, row };
	matches->count = match - matches->list;
}
