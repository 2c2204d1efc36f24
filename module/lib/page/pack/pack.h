/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What methods 12 and 13 share. They code a block page by page, each page by its
 * own plan but with all earlier pages as history, so a decoder can stop after any.
 *
 * rANS encodes backwards, so an encoder must queue its symbols. To bound that
 * queue, the payload is a series of "segments" of whole pages:
 *
 *	pages - 1   raw length   rANS length   raw bits   rANS stream
 *	1 byte      2 bytes      2 bytes
 *
 * The raw bits have each page's plan, and whatever else gains nothing from rANS.
 * That includes a "lone" page, which is a block of another method.
 */
#ifndef ZD_PAGE_PACK_H
#define ZD_PAGE_PACK_H

#include "../../common/bit_stream.h"
#include "../attempts.h"
#include "../model/plan.h"

#define ZD_PACK_PAGE ZDENSE_MIN_BLOCK

/* A plan is coded as a layout of words, or else as one of these. */
enum {
	ZD_PLAN_BYTES = 1 << ZD_LAYOUT_BITS,
	ZD_PLAN_LONE,
	ZD_PLANS
};

static inline u32 zd_pack_plan(const struct zd_plan *plan)
{
	return plan->width ? zd_plan_layout(plan) : ZD_PLAN_BYTES;
}

/* Where the page at @pos ends. */
static inline u32 zd_page_end(const struct zd_block *block, u32 pos)
{
	return min_t(u32, pos + ZD_PACK_PAGE, block->len);
}

/* Return: the index of an earlier page that is much the same as that at @pos, or -1. */
int zd_find_twin(const struct zd_block *block, u32 pos);

/**
 * zd_lone_page_size() - size the memory in which a page is coded by itself
 * @scratch_size: the scratch that its methods need
 *
 * Return: a number of bytes.
 */
size_t zd_lone_page_size(size_t scratch_size);

/* The scratch in which the methods of lone pages can be attempted or decoded. */
size_t zd_lone_scratch_size(void);

/**
 * zd_stage_page() - make a page into a block of its own, for an encoder
 * @page: gets that block
 * @block: the pack
 * @pos: the page's start
 * @memory: zd_lone_page_size() bytes, aligned
 */
void zd_stage_page(struct zd_block *page, const struct zd_block *block, u32 pos,
		   void *memory);

/**
 * struct zd_pack_writer - a payload that is being written
 * @segment: the header of the open segment
 * @end: the payload must end before this
 * @raw: the segment's raw bits
 * @pages: the pages that it has so far
 * @plan: the last page's
 */
struct zd_pack_writer {
	u8 *segment;
	u8 *end;
	struct zd_bit_writer raw;
	u32 pages;
	u32 plan;
};

/* Start on the coded bytes of @block. */
void zd_pack_begin(struct zd_pack_writer *pack, const struct zd_block *block);

/**
 * zd_pack_put_plan() - add a page to the segment
 * @pack: the payload
 * @plan: the page's
 * @raw_len: the most bytes of raw bits that the caller is going to add unchecked
 *
 * Return: false if there is no room, as do the functions below.
 */
bool zd_pack_put_plan(struct zd_pack_writer *pack, u32 plan, u32 raw_len);

/* Add @len whole bytes to the raw bits. */
bool zd_pack_put_bytes(struct zd_pack_writer *pack, const u8 *bytes, u32 len);

/* Add the best of @attempts on a staged page, which may be stored, as a lone page. */
bool zd_pack_put_lone(struct zd_pack_writer *pack,
		      const struct zd_attempts *attempts);

/* End the raw bits. Return: where the rANS stream goes; *@room gets its capacity. */
u8 *zd_pack_end_raw(struct zd_pack_writer *pack, u32 *room);

/* End the segment with a rANS stream of @len bytes; 0 means that it did not fit. */
bool zd_pack_end_segment(struct zd_pack_writer *pack, u32 len);

/**
 * struct zd_pack_reader - a position in a payload
 * @raw: the segment's raw bits
 * @raw_len: their length in bytes
 * @stream: its rANS stream
 * @stream_len: the length of that
 * @end: the payload's end
 * @pages: the pages that the segment has left
 * @plan: the last page's
 */
struct zd_pack_reader {
	struct zd_bit_reader raw;
	u32 raw_len;
	const u8 *stream;
	u32 stream_len;
	const u8 *end;
	u32 pages;
	u32 plan;
};

/* Start on the coded bytes of @block, before their first segment. */
void zd_pack_open(struct zd_pack_reader *pack, const struct zd_block *block);

/* Move on to the next segment. These return false or NULL for a bad stream. */
bool zd_pack_next_segment(struct zd_pack_reader *pack);

/* Move on to the next page, and set @pack->plan. */
bool zd_pack_take_plan(struct zd_pack_reader *pack);

/* Pass @len whole bytes of the raw bits. Return: the first. */
const u8 *zd_pack_take_bytes(struct zd_pack_reader *pack, u32 len);

/* Decode the lone page at @pos, in zd_lone_page_size() bytes of @memory. */
bool zd_pack_take_lone(struct zd_pack_reader *pack,
		       const struct zd_block *block, u32 pos, void *memory);

/* Check that the page at @pos ends its segment and the payload if it should. */
bool zd_pack_page_done(const struct zd_pack_reader *pack,
		       const struct zd_block *block, u32 pos);

#endif /* ZD_PAGE_PACK_H */
