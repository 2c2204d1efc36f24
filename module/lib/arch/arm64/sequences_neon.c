// SPDX-License-Identifier: GPL-2.0-only
/* Finds and copies zdense-fast's sequences 32 bytes at a time. */
#include "neon.h"

#ifdef ZD_ARM64_NEON
#include "lz.h"
#include "../../page/fast/sequences_join_template.h"
#include "../../page/fast/sequences_parse_template.h"

__zd_flatten void zd_parse_sequences_neon(struct zd_sequences *sequences)
{
	parse_sequences_template(sequences);
}

__zd_flatten bool zd_join_sequences_neon(const struct zd_sequences *sequences)
{
	return join_sequences_template(sequences);
}
#endif
