// SPDX-License-Identifier: GPL-2.0-only
/* The lazy match finder, comparing 32 bytes at a time. */
#include "neon.h"

#ifdef ZD_ARM64_NEON
#include "lz.h"
#include "../../page/model/matches_parse_template.h"

__zd_flatten void zd_link_positions_neon(const struct zd_links *links,
					 const u8 *bytes, u32 start, u32 end)
{
	link_positions_template(links, bytes, start, end);
}

__zd_flatten void zd_parse_matches_neon(struct zd_matches *matches,
					const struct zd_links *links)
{
	parse_matches_template(matches, links);
}
#endif
