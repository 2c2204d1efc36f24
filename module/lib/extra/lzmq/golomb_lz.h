/* SPDX-License-Identifier: GPL-2.0-only */
/* LZ77 with the match rule and the gap prediction of Li, Cui and Gao. */
#ifndef ZD_GOLOMB_LZ_H
#define ZD_GOLOMB_LZ_H

#include "../../platform.h"

#define ZD_GOLOMB_MIN_MATCH 3

/**
 * struct zd_golomb_rule - which matches are worth coding, and what is predicted
 * @alpha: the most that a match may cost, in hundredths of a bit for each byte
 * @k1: the Golomb parameter with which an offset is priced
 * @k2: that for a length
 * @gap: the distance of the prediction, or 0 for none
 */
struct zd_golomb_rule {
	u32 alpha;
	u32 k1;
	u32 k2;
	u32 gap;
};

/**
 * struct zd_golomb_parse - the four lists; each has room for an entry per byte
 * @offsets: for each token, its match's distance, or 0 for a single byte
 * @lengths: for each match, its length less %ZD_GOLOMB_MIN_MATCH
 * @flags: for each single byte that has a prediction, whether that is right
 * @literals: the single bytes that are not rightly predicted
 * @token_count: the number of @offsets
 * @match_count: the number of @lengths
 * @flag_count: the number of @flags
 * @literal_count: the number of @literals
 */
struct zd_golomb_parse {
	u16 *offsets;
	u16 *lengths;
	u8 *flags;
	u8 *literals;
	u32 token_count;
	u32 match_count;
	u32 flag_count;
	u32 literal_count;
};

/* Whether @text[@pos] has a prediction, which is @text[@pos - @gap]. */
static inline bool zd_gap_predicts(const u8 *text, u32 pos, u32 gap)
{
	return gap && pos >= 2 * gap && text[pos - gap] == text[pos - 2 * gap];
}

size_t zd_golomb_scratch_size(u32 len);

/**
 * zd_golomb_parse() - cut a text into matches and single bytes
 * @parse: the result; the caller sets its pointers, and its counts to 0
 * @rule: which matches pass, and the gap
 * @text: the text, with eight readable bytes after it
 * @len: its length, from 1 to 65536
 * @scratch: zd_golomb_scratch_size() bytes, aligned for a u16
 */
void zd_golomb_parse(struct zd_golomb_parse *parse,
		     const struct zd_golomb_rule *rule, const u8 *text, u32 len,
		     void *scratch);

#endif /* ZD_GOLOMB_LZ_H */
