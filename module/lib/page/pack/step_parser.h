/* SPDX-License-Identifier: GPL-2.0-only */
/* Chooses the steps of a page, by what the blender would spend on each. */
#ifndef ZD_STEP_PARSER_H
#define ZD_STEP_PARSER_H

#include "../../codec.h"
#include "steps.h"

/* The size of the parser's hashes, and the number of its hash tables. */
#define ZD_STEP_HASH_BITS 11
#define ZD_STEP_TABLES 3

/**
 * struct zd_step_parser - an encoder's stepper, and what it searches in
 * @stepper: the position
 * @price: what the step that is being priced has cost so far, in 256ths of a bit
 * @limit: the price that it must stay below to be of use
 * @block: the pack
 * @links: of all its bytes, up to the page's end
 * @search: for the matches of text
 * @priced_end: the end of the page for which that has its prices; 0 at first
 * @matches: room for the matches of a page
 * @latest: hash tables of the positions of earlier words, divided by 4; they start
 *	as zeros
 * @guesses: room for a byte for each word of a page
 */
struct zd_step_parser {
	struct zd_stepper stepper;
	int price;
	int limit;
	const struct zd_block *block;
	struct zd_links links;
	struct zd_search search;
	int priced_end;
	struct zd_match *matches;
	u16 (*latest)[1 << ZD_STEP_HASH_BITS];
	u8 *guesses;
};

/* Encode the page at which @parser's stepper stands. */
void zd_parse_steps(struct zd_step_parser *parser);

/* Encode that page as text alone. */
void zd_parse_as_text(struct zd_step_parser *parser);

#endif /* ZD_STEP_PARSER_H */
