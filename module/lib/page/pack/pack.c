// SPDX-License-Identifier: GPL-2.0-only
/* Segments, plans and lone pages: see Documentation/format/packs.rst. */
#include "../../csn2/csn2.h"
#include "../columns/columns.h"
#include "pack.h"

#define SEGMENT_HEADER 5
#define PLAN_BITS 8

/* A lone page starts with 16 bits: its method, above its payload's length less 1. */
#define LONE_HEADER 2
#define LONE_LENGTH_BITS 12

#define PADDED_PAGE (ZD_PACK_PAGE + 2 * ZD_BLOCK_PAD)

/* A page is an earlier one's "twin" if so many of the probed words are the same. */
#define PROBES 8
#define TWIN_PROBES 5

int zd_find_twin(const struct zd_block *block, u32 pos)
{
	u32 step = (zd_page_end(block, pos) - pos) / PROBES, i;
	int page;

	for (page = pos / ZD_PACK_PAGE - 1; page >= 0; page--) {
		const u8 *other = block->plain + page * ZD_PACK_PAGE;
		u32 same = 0;

		for (i = 0; i < PROBES && i - same <= PROBES - TWIN_PROBES;
		     i++) {
			/* The 8 keeps the probes from all falling into one column. */
			u32 at = i * max(step, 8U) - 8 * i;
			u64 word = get_unaligned_le64(block->plain + pos + at);

			same += word && word == get_unaligned_le64(other + at);
		}
		if (same >= TWIN_PROBES)
			break;
	}
	return page;
}

size_t zd_lone_page_size(size_t scratch_size)
{
	return 2 * PADDED_PAGE + scratch_size;
}

size_t zd_lone_scratch_size(void)
{
	return zd_attempts_size(ZD_PACK_PAGE) +
	       max(zd_csn2_scratch_size(ZD_PACK_PAGE),
		   zd_columns_scratch_size(ZD_PACK_PAGE));
}

static void lay_out_page(struct zd_block *page, const struct zd_block *block,
			 u32 pos, void *memory)
{
	*page = *block;
	page->len = zd_page_end(block, pos) - pos;
	page->wanted = page->len;
	page->plain = memory + ZD_BLOCK_PAD;
	page->coded = page->plain + PADDED_PAGE;
	page->scratch = memory + 2 * PADDED_PAGE;
	memset(memory, 0, ZD_BLOCK_PAD);
}

void zd_stage_page(struct zd_block *page, const struct zd_block *block, u32 pos,
		   void *memory)
{
	lay_out_page(page, block, pos, memory);
	memcpy(page->plain, block->plain + pos, page->len);
	memset(page->plain + page->len, 0, ZD_BLOCK_PAD);
}

static void open_segment(struct zd_pack_writer *pack, u8 *segment)
{
	pack->segment = segment;
	pack->raw = (struct zd_bit_writer){ .next = segment + SEGMENT_HEADER };
	pack->pages = 0;
}

void zd_pack_begin(struct zd_pack_writer *pack, const struct zd_block *block)
{
	pack->end = block->coded + block->len;
	pack->plan = ZD_PLAN_BYTES;
	open_segment(pack, block->coded);
}

/* The bits that are pending may pass the end, but not the padding. */
static bool has_room(const struct zd_pack_writer *pack, u32 len)
{
	return pack->end - pack->raw.next > (long)len;
}

bool zd_pack_put_plan(struct zd_pack_writer *pack, u32 plan, u32 raw_len)
{
	if (!has_room(pack, raw_len))
		return false;
	if (plan == pack->plan)
		zd_put_bits(&pack->raw, 0, 1);
	else
		zd_put_bits(&pack->raw, 2 * plan + 1, 1 + PLAN_BITS);
	pack->plan = plan;
	pack->pages++;
	return true;
}

bool zd_pack_put_bytes(struct zd_pack_writer *pack, const u8 *bytes, u32 len)
{
	pack->raw = (struct zd_bit_writer){ .next = zd_bits_end(&pack->raw) };
	if (!has_room(pack, len))
		return false;
	memcpy(pack->raw.next, bytes, len);
	pack->raw.next += len;
	return true;
}

bool zd_pack_put_lone(struct zd_pack_writer *pack,
		      const struct zd_attempts *attempts)
{
	const struct zd_block *page = attempts->block;
	u32 len = zd_attempts_best_len(attempts);
	u8 header[LONE_HEADER];

	put_unaligned_le16(attempts->method << LONE_LENGTH_BITS | (len - 1),
			   header);
	return zd_pack_put_plan(pack, ZD_PLAN_LONE, 0) &&
	       zd_pack_put_bytes(pack, header, sizeof(header)) &&
	       zd_pack_put_bytes(pack,
				 attempts->method == ZD_METHOD_STORED ?
					 page->plain :
					 page->coded,
				 len);
}

u8 *zd_pack_end_raw(struct zd_pack_writer *pack, u32 *room)
{
	u8 *stream = zd_bits_end(&pack->raw);

	*room = stream < pack->end ? pack->end - stream - 1 : 0;
	return stream;
}

bool zd_pack_end_segment(struct zd_pack_writer *pack, u32 len)
{
	u8 *header = pack->segment, *stream = zd_bits_end(&pack->raw);

	if (!len)
		return false;
	header[0] = pack->pages - 1;
	put_unaligned_le16(stream - header - SEGMENT_HEADER, header + 1);
	put_unaligned_le16(len, header + 3);
	open_segment(pack, stream + len);
	return true;
}

void zd_pack_open(struct zd_pack_reader *pack, const struct zd_block *block)
{
	*pack = (struct zd_pack_reader){
		.stream = block->coded,
		.end = block->coded + block->coded_len,
		.plan = ZD_PLAN_BYTES,
	};
}

bool zd_pack_next_segment(struct zd_pack_reader *pack)
{
	const u8 *header = pack->stream + pack->stream_len;

	pack->pages = header[0] + 1;
	pack->raw_len = get_unaligned_le16(header + 1);
	pack->stream_len = get_unaligned_le16(header + 3);
	if (SEGMENT_HEADER + pack->raw_len + pack->stream_len >
	    pack->end - header)
		return false;
	pack->raw = (struct zd_bit_reader){ header + SEGMENT_HEADER, 0 };
	pack->stream = pack->raw.start + pack->raw_len;
	return true;
}

bool zd_pack_take_plan(struct zd_pack_reader *pack)
{
	u32 bits = zd_peek_bits(&pack->raw);

	if (bits & 1)
		pack->plan = bits >> 1 & (BIT(PLAN_BITS) - 1);
	pack->raw.position += 1 + (bits & 1) * PLAN_BITS;
	pack->pages--;
	return pack->plan < ZD_PLANS &&
	       zd_bytes_taken(&pack->raw) <= pack->raw_len;
}

const u8 *zd_pack_take_bytes(struct zd_pack_reader *pack, u32 len)
{
	u32 start = zd_bytes_taken(&pack->raw);

	pack->raw.position = 8 * (start + len);
	return start + len <= pack->raw_len ? pack->raw.start + start : NULL;
}

bool zd_pack_take_lone(struct zd_pack_reader *pack,
		       const struct zd_block *block, u32 pos, void *memory)
{
	const u8 *bytes = zd_pack_take_bytes(pack, LONE_HEADER);
	enum zd_method method;
	struct zd_block page;

	if (!bytes)
		return false;
	lay_out_page(&page, block, pos, memory);
	method = get_unaligned_le16(bytes) >> LONE_LENGTH_BITS;
	page.coded_len = get_unaligned_le16(bytes) % BIT(LONE_LENGTH_BITS) + 1;
	bytes = zd_pack_take_bytes(pack, page.coded_len);
	if (!bytes || (method == ZD_METHOD_STORED ? page.coded_len != page.len :
						    page.coded_len >= page.len))
		return false;
	if (method != ZD_METHOD_STORED) {
		memcpy(page.coded, bytes, page.coded_len);
		memset(page.coded + page.coded_len, 0,
		       ZD_PACK_PAGE + ZD_BLOCK_PAD - page.coded_len);
		if (method == ZD_METHOD_COLUMNS ? zd_columns_decode(&page) :
						  zd_csn2_decode(&page, method))
			return false;
		bytes = page.plain;
	}
	memcpy(block->plain + pos, bytes, page.len);
	return true;
}

bool zd_pack_page_done(const struct zd_pack_reader *pack,
		       const struct zd_block *block, u32 pos)
{
	if (!pack->pages && zd_bytes_taken(&pack->raw) != pack->raw_len)
		return false;
	return zd_page_end(block, pos) < block->len ||
	       (!pack->pages && pack->stream + pack->stream_len == pack->end);
}
