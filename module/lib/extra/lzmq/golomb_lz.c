// SPDX-License-Identifier: GPL-2.0-only
/* The parser of lzmq. It searches hash chains, the nearest candidate first. */
#include "../../common/bits.h"
#include "golomb_lz.h"

/*
 * A candidate is compared no further than the best match reaches, and that many
 * bytes are then skipped. So this bounds the work for each byte of the text.
 */
#define MAX_CANDIDATES 128

/* The last positions of a block start no match, so this is never one. */
#define NO_POSITION U16_MAX

static u32 hash_bits(u32 len)
{
	return fls(len | 0xff) - 1;
}

size_t zd_golomb_scratch_size(u32 len)
{
	return (len + BIT(hash_bits(len))) * sizeof(u16);
}

/* Link each position to the last one whose three bytes have the same hash. */
static void link_positions(u16 *earlier, const u8 *text, u32 len)
{
	u32 bits = hash_bits(len), i;
	u16 *latest = earlier + len;

	memset(latest, U8_MAX, sizeof(*latest) << bits);
	for (i = 0; i < len; i++) {
		u32 three = get_unaligned_le32(text + i) << 8;
		u32 hash = zd_hash32(three, bits);

		earlier[i] = latest[hash];
		latest[hash] = i;
	}
}

static u32 common_length(const u8 *a, const u8 *b, u32 limit)
{
	u32 len;

	for (len = 0; len < limit; len += 8) {
		u64 difference = get_unaligned_le64(a + len) ^
				 get_unaligned_le64(b + len);

		if (difference)
			return min_t(u32, len + __ffs64(difference) / 8, limit);
	}
	return limit;
}

/*
 * The two Golomb codes take (offset >> k1) + 1 + k1 and (len >> k2) + 1 + k2
 * bits. The term in len is part of alpha, as in the paper.
 */
static bool worth_coding(const struct zd_golomb_rule *rule, u32 offset, u32 len)
{
	u32 bits = (offset >> rule->k1) + rule->k1 + rule->k2 + 2;

	return 100 * bits <= rule->alpha * len;
}

/* Return: the length of the longest match that passes the rule, or 0. */
static u32 find_match(const struct zd_golomb_rule *rule, const u16 *earlier,
		      const u8 *text, u32 pos, u32 limit, u16 *offset)
{
	u32 longest = ZD_GOLOMB_MIN_MATCH - 1, best = 0, left = MAX_CANDIDATES;
	u32 from = earlier[pos], len;

	for (; from != NO_POSITION && left && longest < limit;
	     from = earlier[from], left--) {
		if (text[from + longest] != text[pos + longest])
			continue;
		len = common_length(text + from, text + pos, limit);
		if (len <= longest)
			continue;

		/* If it fails the rule, so do farther ones of its length. */
		longest = len;
		if (worth_coding(rule, pos - from, len)) {
			best = len;
			*offset = pos - from;
		}
	}
	return best;
}

static void put_single(struct zd_golomb_parse *parse, const u8 *text, u32 pos,
		       u32 gap)
{
	bool predicted = false;

	if (zd_gap_predicts(text, pos, gap)) {
		predicted = text[pos] == text[pos - gap];
		parse->flags[parse->flag_count++] = predicted;
	}
	if (!predicted)
		parse->literals[parse->literal_count++] = text[pos];
}

void zd_golomb_parse(struct zd_golomb_parse *parse,
		     const struct zd_golomb_rule *rule, const u8 *text, u32 len,
		     void *scratch)
{
	u32 pos, match_len;

	link_positions(scratch, text, len);
	for (pos = 0; pos < len; pos += match_len ?: 1) {
		u16 offset = 0;

		match_len = find_match(rule, scratch, text, pos, len - pos,
				       &offset);
		parse->offsets[parse->token_count++] = offset;
		if (match_len)
			parse->lengths[parse->match_count++] =
				match_len - ZD_GOLOMB_MIN_MATCH;
		else
			put_single(parse, text, pos, rule->gap);
	}
}
