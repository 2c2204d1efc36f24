// SPDX-License-Identifier: GPL-2.0-only
/*
 * Codes move-to-front tokens with the trained statistics. Tokens, literals and
 * lengths each come in a pass of their own, so no loop branches on the kind.
 */
#include "../common/bits.h"
#include "../common/log2.h"
#include "rank_model.h"

/* A set is chosen by what it would spend on about this many symbols. */
#define SAMPLES 96

static __always_inline u32 count_of(const u16 *starts, size_t symbol)
{
	return starts[symbol + 1] - starts[symbol];
}

static __always_inline u32 span_of(const u16 *starts, u32 symbol)
{
	return ZD_SPAN(starts[symbol], count_of(starts, symbol));
}

/* Return: the set, of @set_size entries each, under which @symbols cost least. */
static u32 best_set(const u16 *starts, u32 sets, u32 set_size,
		    const u32 *symbols, u32 count)
{
	u32 step = count / SAMPLES + 1, best = 0, best_sum = 0, set, i;

	for (set = 0; set < sets; set++, starts += set_size) {
		u32 sum = 0;

		for (i = 0; i < count; i += step)
			sum += zd_log2_256(count_of(starts, symbols[i]));
		if (sum > best_sum) {
			best_sum = sum;
			best = set;
		}
	}
	return best;
}

/* Turn the symbols from @spans[1] on into spans, and name their set first. */
static u32 *put_with_best_set(u32 *spans, u32 count, const u16 *starts,
			      u32 set_bits, u32 set_size)
{
	u32 set = best_set(starts, 1U << set_bits, set_size, spans + 1, count);
	size_t i;

	*spans++ = zd_span_of_bits(set, set_bits);
	starts += set * set_size;
#pragma GCC unroll 4
	for (i = 0; i < count; i++)
		spans[i] = span_of(starts, spans[i]);
	return spans + count;
}

u32 *zd_put_field(u32 *spans, u32 value, u32 bits)
{
	if (bits > ZD_RANS_BITS) {
		*spans++ = zd_span_of_bits(value & 0xff, 8);
		value >>= 8;
		bits -= 8;
	}
	if (bits)
		*spans++ = zd_span_of_bits(value, bits);
	return spans;
}

u32 *zd_put_number(u32 *spans, enum zd_number_kind kind, u16 number)
{
	u32 symbol = zd_number_symbol(number);

	*spans++ = span_of(zd_number_starts[kind], symbol);
	if (symbol < ZD_NUMBER_DIRECT)
		return spans;
	return zd_put_field(spans, number - BIT(symbol - 5), symbol - 5);
}

static __always_inline u32 token_row(u32 sums)
{
	return zd_token_context(sums) * (ZD_MTF_TOKENS + 1);
}

static u32 *put_tokens(u32 *spans, const u8 *tokens, u32 count)
{
	u32 sums = ZD_TOKEN_FIRST_SUMS, *symbols = spans + 1;
	size_t i;

#pragma GCC unroll 2
	for (i = 0; i < (count & ~1U); i += 2) {
		u32 first = tokens[i], second = tokens[i + 1];
		u32 row = token_row(sums);

		symbols[i] = row + first;
		symbols[i + 1] = row + second;
		sums = zd_token_sums(sums, first, second);
	}
	if (i < count)
		symbols[i] = token_row(sums) + tokens[i];
	return put_with_best_set(spans, count, (const u16 *)zd_token_starts,
				 ZD_TOKEN_SET_BITS,
				 ZD_TOKEN_CONTEXTS * (ZD_MTF_TOKENS + 1));
}

u32 *zd_put_runs(u32 *spans, const struct zd_mtf_runs *runs, u32 max_len)
{
	u32 sum = 0, i;

	spans = zd_put_field(spans, runs->token_count - 1, fls(max_len - 1));
	spans = put_tokens(spans, runs->tokens, runs->token_count);

	for (i = 0; i < runs->literal_count; i++)
		spans[1 + i] = runs->literals[i];
	spans = put_with_best_set(spans, runs->literal_count,
				  (const u16 *)zd_literal_starts,
				  ZD_LITERAL_SET_BITS, 256 + 1);

	for (i = 0; i < runs->length_count; i++) {
		spans = zd_put_number(spans, zd_length_kind(sum),
				      runs->lengths[i]);
		sum = zd_length_sum(sum, zd_number_symbol(runs->lengths[i]));
	}
	return spans;
}

static __always_inline u32 take_symbol(struct zd_rans_decoder *rans,
				       const u16 *starts, const u8 *lookup,
				       u32 lookup_bits)
{
	u32 slot = zd_rans_slot(rans);
	u32 symbol = lookup[slot >> (ZD_RANS_BITS - lookup_bits)];

	while (unlikely(slot >= starts[symbol + 1]))
		symbol++;
	zd_rans_take_slots(rans, starts[symbol],
			   starts[symbol + 1] - starts[symbol]);
	return symbol;
}

static __always_inline u32 take_bits(struct zd_rans_decoder *rans, u32 bits)
{
	u32 low;

	if (bits <= ZD_RANS_BITS)
		return zd_rans_take_bits(rans, bits);
	low = zd_rans_take_bits(rans, 8);
	return low | zd_rans_take_bits(rans, bits - 8) << 8;
}

u32 zd_take_field(struct zd_rans_decoder *rans, u32 bits)
{
	return bits && !zd_rans_overrun(rans) ? take_bits(rans, bits) : 0;
}

static __always_inline u32 take_number(struct zd_rans_decoder *rans, u32 kind,
				       u32 *symbol)
{
	*symbol = take_symbol(rans, zd_number_starts[kind],
			      zd_number_lookup[kind], ZD_NUMBER_LOOKUP_BITS);
	if (likely(*symbol < ZD_NUMBER_DIRECT))
		return *symbol;
	return BIT(*symbol - 5) + take_bits(rans, *symbol - 5);
}

u16 zd_take_number(struct zd_rans_decoder *rans, enum zd_number_kind kind)
{
	u32 symbol;

	return zd_rans_overrun(rans) ? 0 : take_number(rans, kind, &symbol);
}

/*
 * The three passes work on a copy of the decoder, which the compiler can keep
 * in registers across their stores. They stop early on an overrun.
 */
static noinline void take_tokens(struct zd_rans_decoder *stream, u8 *tokens,
				 u32 count)
{
	u32 set = zd_take_field(stream, ZD_TOKEN_SET_BITS);
	u32 sums = ZD_TOKEN_FIRST_SUMS;
	struct zd_rans_decoder rans = *stream;
	const u8 *last = tokens + count - 1;

	for (; tokens <= last && !zd_rans_overrun(&rans); tokens += 2) {
		u32 context = zd_token_context(sums), first, second;
		const u16 *starts = zd_token_starts[set][context];
		const u8 *lookup = zd_token_lookup[set][context];

		first = take_symbol(&rans, starts, lookup,
				    ZD_TOKEN_LOOKUP_BITS);
		tokens[0] = first;
		if (tokens == last)
			break;
		second = take_symbol(&rans, starts, lookup,
				     ZD_TOKEN_LOOKUP_BITS);
		tokens[1] = second;
		sums = zd_token_sums(sums, first, second);
	}
	*stream = rans;
}

static noinline void take_literals(struct zd_rans_decoder *stream, u8 *literals,
				   u32 count)
{
	u32 set = zd_take_field(stream, ZD_LITERAL_SET_BITS), i;
	struct zd_rans_decoder rans = *stream;

	for (i = 0; i < count && !zd_rans_overrun(&rans); i++)
		literals[i] = take_symbol(&rans, zd_literal_starts[set],
					  zd_literal_lookup[set],
					  ZD_LITERAL_LOOKUP_BITS);
	*stream = rans;
}

/* Return: the sum of the lengths, which cannot wrap. */
static noinline u32 take_lengths(struct zd_rans_decoder *stream, u16 *lengths,
				 u32 count)
{
	struct zd_rans_decoder rans = *stream;
	u32 sum = 0, total = 0, symbol, i;

	for (i = 0; i < count && !zd_rans_overrun(&rans); i++) {
		lengths[i] = take_number(&rans, zd_length_kind(sum), &symbol);
		total += lengths[i];
		sum = zd_length_sum(sum, symbol);
	}
	*stream = rans;
	return total;
}

/* Count the literals and lengths that the tokens call for, eight at a time. */
static void count_kinds(struct zd_mtf_runs *runs)
{
	const u64 ones = ZD_EACH_BYTE(1);
	u32 literals = 0, lengths = 0, i;

	put_unaligned_le64(0, runs->tokens + runs->token_count);
	for (i = 0; i < runs->token_count; i += 8) {
		u64 tokens = get_unaligned_le64(runs->tokens + i);
		u64 ranks = tokens & ZD_MTF_LITERAL * ones;

		literals +=
			zd_sum_small_bytes((ranks + ones) / ZD_MTF_RUN & ones);
		lengths += zd_sum_small_bytes(tokens / ZD_MTF_RUN & ones);
	}
	runs->literal_count = literals;
	runs->length_count = lengths;
}

u32 zd_take_runs(struct zd_rans_decoder *rans, struct zd_mtf_runs *runs,
		 u32 max_len)
{
	u32 len;

	runs->token_count = zd_take_field(rans, fls(max_len - 1)) + 1;
	if (runs->token_count > max_len)
		return 0;
	take_tokens(rans, runs->tokens, runs->token_count);
	if (zd_rans_overrun(rans))
		return 0;

	count_kinds(runs);
	len = runs->token_count + runs->length_count;
	if (len > max_len)
		return 0;
	take_literals(rans, runs->literals, runs->literal_count);
	len += take_lengths(rans, runs->lengths, runs->length_count);
	return len > max_len || zd_rans_overrun(rans) ? 0 : len;
}
