// SPDX-License-Identifier: GPL-2.0-only
/*
 * The parser is greedy. It prices each way to make the next word by the blender's
 * counts as they stand, so choices that have been made before become cheaper still.
 * A reference also changes what the next words follow, and that is only guessed at.
 */
#include "../../common/log2.h"
#include "../model/text.h"
#include "step_parser.h"

/* Prices are in 256ths of a bit. Each nibble pays a little for its time too. */
#define PRICE_OF_BIT 256
#define NIBBLE_PRICE 100

static __always_inline u32 count_of(const struct zd_cdf *cdf, u32 nibble)
{
	return cdf->sums[nibble] -
	       zd_only_if(nibble, cdf->sums[(nibble - 1) % ZD_NIBBLES]);
}

static __always_inline size_t
price_nibble(struct zd_blender *blender, bool decoding,
	     const struct zd_blend_context *context, u32 nibble)
{
	struct zd_step_parser *parser =
		container_of(blender, struct zd_step_parser, stepper.blender);
	u32 count = count_of(blender->rows->direct + context->direct, nibble);

	if (context->keyed) {
		const struct zd_cdf *row =
			zd_hashed_row(blender->rows, context->key);

		count = count_of(row, nibble) +
			(count * (ZD_BLEND_MOST - zd_cdf_total(row)) >> 15);
	}
	parser->price += 15 * PRICE_OF_BIT -
			 zd_log2_256(count + ZD_BLEND_SLOT) + NIBBLE_PRICE;
	return nibble;
}

static __always_inline bool priced_out(struct zd_stepper *stepper)
{
	const struct zd_step_parser *parser =
		container_of(stepper, struct zd_step_parser, stepper);

	return parser->price >= parser->limit;
}

#define zd_blend_nibble price_nibble
#define zd_priced_out priced_out
#include "step_fields_template.h"

/*
 * The hash tables give the last novel word that shares the bits above PAGE_BITS or
 * REGION_BITS with this one, as pointers into the same area do, and the last that
 * shares all its bits and those of the next word too.
 */
enum {
	BY_PAGE,
	BY_REGION,
	BY_PAIR
};

#define PAGE_BITS 12
#define REGION_BITS 20

/* Links that are followed for earlier words with the same low four bytes. */
#define DEPTH 12

/* The words by which a new distance is judged. */
#define LOOKAHEAD 10

/* Guesses in bits: any word that is not predicted, one that recurs, and the worst. */
#define LEAST_GUESS 6
#define RECURRING_GUESS 12
#define WORST_GUESS 28

/**
 * struct choice - the search for the next step
 * @word: the next word
 * @context: of its kind
 * @gain: what the present distance is guessed to save on the words after it
 * @best: the cheapest step so far, whose price is the parser's limit
 */
struct choice {
	u64 word;
	struct zd_blend_context context;
	int gain;
	struct zd_step best;
};

static __always_inline u64 word_at(const struct zd_stepper *s, int pos)
{
	return get_unaligned_le64(s->plain + pos) & s->ones;
}

static __always_inline u64 exact_word(const struct zd_stepper *s, u32 kind)
{
	return zd_exact_word(s, kind, zd_exact_source(s, kind));
}

/* About the bits that @difference takes as digits. */
static __always_inline int guess_bits(const struct zd_stepper *s,
				      u64 difference)
{
	u64 size = min(difference & s->ones, -difference & s->ones);

	return zd_only_if(size, LEAST_GUESS + 65 - __builtin_clzll(size | 1));
}

/* Guess the bits of each word of the page, if it has nothing to follow. */
static noinline void guess_words(struct zd_step_parser *parser)
{
	struct zd_stepper s = parser->stepper;
	u8 *guess = parser->guesses;

	for (; s.pos < s.end; s.pos += s.width) {
		u64 word = word_at(&s, s.pos),
		    above = zd_word_back(&s, s.stride);
		int bits =
			min(guess_bits(&s, word), guess_bits(&s, word - above));
		u32 back = parser->links.offsets[s.pos];

		bits = min(bits, back && word == word_at(&s, s.pos - back) ?
					 RECURRING_GUESS :
					 WORST_GUESS);
		guess[s.pos % ZDENSE_MIN_BLOCK / 4] = zd_only_if(
			word != exact_word(&s, ZD_STEP_LINEAR), bits);
	}
}

/* What following at @distance would save on the next words. Each miss halves the trust. */
static noinline int guess_gain(const struct zd_step_parser *parser,
			       int distance)
{
	const struct zd_stepper *s = &parser->stepper;
	long last = min(s->pos + LOOKAHEAD * s->width, s->end - s->width);
	int trust = PRICE_OF_BIT / 2, gain = 0, pos;

	for (pos = s->pos + s->width; pos <= last; pos += s->width) {
		int saved = parser->guesses[(u32)pos % ZDENSE_MIN_BLOCK / 4] -
			    guess_bits(s, word_at(s, pos) -
						  word_at(s, pos - distance));

		gain += trust * max(saved, 0);
		trust >>= saved < 0;
	}
	return gain;
}

static __always_inline int kind_price(struct zd_step_parser *parser,
				      const struct choice *choice, u32 kind)
{
	struct zd_blend_context context = { .direct = choice->context.direct,
					    .keyed = true,
					    .key = choice->context.key };

	parser->price = 0;
	price_nibble(&parser->stepper.blender, false, &context, kind);
	return parser->price;
}

static __always_inline void price_novel_word(struct zd_stepper *s,
					     const struct zd_step *step)
{
	enum zd_word_base base = zd_step_base(step->kind);

	if (zd_step_refers(step->kind))
		mix_distance(s, false, step);
	if (step->kind == ZD_STEP_REPEAT || priced_out(s))
		return;
	mix_mask(s, false, step,
		 zd_old_mask(s, zd_base_source(s, base, step->distance)));
	mix_digits(s, false, base, step->mask, step->digits);
}

/* Keep @step if it is the cheapest so far, with @price added to what it takes. */
static noinline void try_step(struct zd_step_parser *parser,
			      struct choice *choice, struct zd_step *step,
			      int price)
{
	struct zd_stepper *s = &parser->stepper;

	parser->price = price + kind_price(parser, choice, step->kind);
	if (step->kind >= ZD_STEP_REPEAT && !priced_out(s))
		price_novel_word(s, step);
	if (priced_out(s))
		return;
	parser->limit = parser->price;
	choice->best = *step;
}

static void try_digits(struct zd_step_parser *parser, struct choice *choice,
		       enum zd_word_base base)
{
	const struct zd_stepper *s = &parser->stepper;
	struct zd_step step = { .distance = s->distance };
	long back = zd_base_source(s, base, s->distance);

	step.digits = zd_step_digits(
		s, choice->word - zd_only_if(base != ZD_BASE_ZERO,
					     zd_word_back(s, back)));
	step.mask = zd_digit_mask(step.digits);
	step.kind = base + (step.mask == zd_old_mask(s, back) ?
				    ZD_STEP_OLD_MASK :
				    ZD_STEP_DIGITS);
	try_step(parser, choice, &step, 0);
}

/* Try a reference to the word @distance back, if that has at most @most digits left. */
static void try_reference(struct zd_step_parser *parser, struct choice *choice,
			  int distance, u32 most)
{
	const struct zd_stepper *s = &parser->stepper;
	struct zd_step step = { .distance = distance };

	if (distance & (s->width - 1) || !distance || distance == s->distance)
		return;
	step.digits =
		zd_step_digits(s, choice->word - zd_word_back(s, distance));
	if (zd_count_flags(zd_flag_nonzero(step.digits)) > most)
		return;
	step.mask = zd_digit_mask(step.digits);
	step.kind = step.mask ? ZD_STEP_DIGITS + ZD_BASE_NOVEL : ZD_STEP_REPEAT;
	try_step(parser, choice, &step,
		 choice->gain - guess_gain(parser, distance));
}

/* Return: the distance to the last word with this @key in a table, which gets this one. */
static int exchange(struct zd_step_parser *parser, u32 table, u64 key)
{
	u16 *entry = &parser->latest[table][zd_hash64(key, ZD_STEP_HASH_BITS)];
	int pos = parser->stepper.pos, earlier = 4 * *entry;

	*entry = pos / 4;
	return pos - earlier;
}

static int exchange_pair(struct zd_step_parser *parser, u64 word)
{
	const struct zd_stepper *s = &parser->stepper;

	return exchange(parser, BY_PAIR,
			word * 0x100000001b3 + word_at(s, s->pos + s->width));
}

static void try_repeats(struct zd_step_parser *parser, struct choice *choice)
{
	const struct zd_stepper *s = &parser->stepper;
	const u16 *offsets = parser->links.offsets + s->pos;
	int distance = 0, i;

	for (i = 0; i < DEPTH && offsets[-distance]; i++) {
		distance += offsets[-distance];
		try_reference(parser, choice, distance, 0);
	}
	i = exchange_pair(parser, choice->word);
	if (i > distance)
		try_reference(parser, choice, i, 0);
	try_reference(parser, choice, s->older, 0);
}

static void try_bases(struct zd_step_parser *parser, struct choice *choice)
{
	const struct zd_stepper *s = &parser->stepper;
	u32 most = zd_count_flags(
			   zd_flag_nonzero(zd_step_digits(s, choice->word))) -
		   1;
	int page = exchange(parser, BY_PAGE, choice->word >> PAGE_BITS);
	int region = exchange(parser, BY_REGION, choice->word >> REGION_BITS);

	try_digits(parser, choice, ZD_BASE_FOLLOW);
	try_digits(parser, choice, ZD_BASE_ABOVE);
	try_digits(parser, choice, ZD_BASE_ZERO);
	if (!most)
		return;
	try_reference(parser, choice, page, most);
	if (region != page)
		try_reference(parser, choice, region, most);
	try_reference(parser, choice, s->older, most);
	try_reference(parser, choice, parser->links.offsets[s->pos], most);
}

/* The number of words from the next on that a @kind of run would make. */
static __always_inline u32 run_of(const struct zd_stepper *start, u32 kind)
{
	struct zd_stepper s = *start;
	u32 count = 0;

	for (; s.pos < s.end && exact_word(&s, kind) == word_at(&s, s.pos);
	     s.pos += s.width)
		count++;
	return count;
}

static noinline bool find_run(const struct zd_stepper *s, struct zd_step *step)
{
	u32 longest = ZD_MIN_RUN - 1, kind;

#pragma GCC unroll 4
	for (kind = 0; kind < ZD_RUN_STEPS; kind++) {
		struct zd_stepper last = *s;
		u32 count;

		/* A run that is to be the longest must have this word too. */
		last.pos += longest * s->width;
		if (last.pos >= s->end ||
		    exact_word(&last, kind) != word_at(s, last.pos))
			continue;
		count = run_of(s, kind);
		if (count <= longest)
			continue;
		longest = count;
		*step = (struct zd_step){ .kind = ZD_STEP_RUN,
					  .repeated = kind,
					  .count = count };
	}
	return longest >= ZD_MIN_RUN;
}

static bool is_text(const struct zd_stepper *s, int pos)
{
	return zd_is_text_word(get_unaligned_le64(s->plain + pos), 6);
}

/* A lone word of text is cheaper as a repeat, and so is the start of a long copy. */
static bool starts_text(const struct zd_step_parser *parser,
			const struct choice *choice)
{
	const struct zd_stepper *s = &parser->stepper;

	if (!is_text(s, s->pos) || (s->width == 4 && s->plain[s->pos] < ' '))
		return false;
	return choice->best.kind != ZD_STEP_REPEAT ||
	       (is_text(s, s->pos + 8) &&
		zd_equal_run(s->plain + s->pos, choice->best.distance) < 16);
}

/* Return: where the text ends. It takes in a last word that it fills up to zeros. */
static int end_of_text(const struct zd_stepper *s)
{
	int end = s->pos + 8, len = 0;
	const u8 *p;

	while (end < s->end && is_text(s, end))
		end += 8;
	if (end >= s->end)
		return s->end;
	for (;; end += s->width, len = 0) {
		p = s->plain + end;
		while (len < s->width && p[len] >= '\t' && p[len] < 0x7f)
			len++;
		if (len < s->width || end + s->width == s->end || s->width == 8)
			break;
	}
	if (len && p[-1] >= ' ' &&
	    (len == s->width || !(word_at(s, end) >> 8 * len)))
		return end + len;
	for (len = 1; len < s->width && !s->plain[end - 1]; len++)
		end--;
	return end;
}

static noinline void put_text(struct zd_step_parser *parser, int end)
{
	struct zd_stepper *s = &parser->stepper;
	struct zd_matches text = { s->plain, s->pos, end, parser->matches, 0 };
	struct zd_step step = { .kind = ZD_STEP_TEXT };
	bool vector = parser->block->vector;

	if (parser->priced_end != s->end)
		zd_price_literals(&parser->search, s->plain, s->pos, s->end);
	parser->priced_end = s->end;
	parser->search.recent = s->offsets;
	zd_matches_search(&text, &parser->search, vector);
	zd_encode_step(s, &step, vector);
	zd_mix_text(s, &text, vector);
}

static noinline void choose_step(struct zd_step_parser *parser,
				 struct choice *choice)
{
	const struct zd_stepper *s = &parser->stepper;
	u32 exact = 0, kind;

	choice->word = word_at(s, s->pos);
#pragma GCC unroll 6
	for (kind = 0; kind < ZD_EXACT_STEPS; kind++)
		exact |= (exact_word(s, kind) == choice->word) << kind;
	if (exact % BIT(ZD_RUN_STEPS) && find_run(s, &choice->best))
		return;
	choice->best.kind = ZD_STEP_TEXT;
	if (exact) {
		exchange_pair(parser, choice->word);
		choice->best.kind = zd_lowest_bit(exact);
		if (!(exact & (exact - 1)))
			return;
	}

	choice->context = kind_context(s);
	parser->limit = S32_MAX;
	if (exact) {
		for (; exact; exact &= exact - 1)
			try_step(parser, choice,
				 &(struct zd_step){
					 .kind = zd_lowest_bit(exact) },
				 0);
		return;
	}
	choice->gain = guess_gain(parser, s->distance);
	try_repeats(parser, choice);
	if (starts_text(parser, choice))
		choice->best.kind = ZD_STEP_TEXT;
	else
		try_bases(parser, choice);
}

/* A port may hold its vector unit for this many steps. */
#define YIELD_STEPS 64

void zd_parse_steps(struct zd_step_parser *parser)
{
	struct zd_stepper *s = &parser->stepper;
	struct choice choice;
	u32 steps = 0;

	guess_words(parser);
	while (s->pos < s->end) {
		choose_step(parser, &choice);
		if (choice.best.kind == ZD_STEP_TEXT)
			put_text(parser, end_of_text(s));
		else
			zd_encode_step(s, &choice.best, parser->block->vector);
		if (++steps % YIELD_STEPS == 0)
			zd_yield(parser->block);
	}
}

void zd_parse_as_text(struct zd_step_parser *parser)
{
	put_text(parser, parser->stepper.end);
}
