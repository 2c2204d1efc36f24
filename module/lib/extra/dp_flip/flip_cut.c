// SPDX-License-Identifier: GPL-2.0-only
/*
 * With cost[i] the size of the first i bytes, a last segment of some width
 * that starts at j gives
 *
 *	cost[i] = header + i * width + (cost[j] - j * width).
 *
 * The bracket, the start's key, does not depend on i. So each width keeps its
 * possible starts in a queue of rising keys, and the best is at the front.
 */
#include "flip_cut.h"

/*
 * One segment reaches from the queue's front to any later start, so no key is
 * more than a header above the first, and at most 13 different ones queue.
 */
#define QUEUE_SIZE 16
static_assert(QUEUE_SIZE > ZD_FLIP_HEADER_BITS + 1);

/* Every byte since the start at @front fits the width, with one @flipped. */
struct start_queue {
	s32 key[QUEUE_SIZE];
	u32 start[QUEUE_SIZE];
	u32 front;
	u32 back;
	bool flipped;
};

size_t zd_flip_cut_scratch_size(void)
{
	return 8 * sizeof(struct start_queue);
}

/* Offer @start, and drop the one from which a segment would grow too long. */
static void push_start(struct start_queue *queue, u32 start, s32 key)
{
	while (queue->back != queue->front &&
	       queue->key[(queue->back - 1) % QUEUE_SIZE] >= key)
		queue->back--;
	queue->key[queue->back % QUEUE_SIZE] = key;
	queue->start[queue->back++ % QUEUE_SIZE] = start;
	if (start - queue->start[queue->front % QUEUE_SIZE] >= ZD_FLIP_MAX_LEN)
		queue->front++;
}

/*
 * Given the @cost of the bytes before @pos, choose the segment that ends with
 * that byte. Return: the cost up to there, less the segment's header.
 */
static u32 choose_last(struct start_queue *queues, u32 pos, u8 byte, u32 cost,
		       u16 *segment)
{
	/* Below 8 bits, the top bit tells the only way that a byte can fit. */
	bool flipped = byte >> 7;
	u32 needed = fls((flipped ? U8_MAX - byte : byte) | 1);
	u32 best = U32_MAX, width;

	for (width = 1; width <= 8; width++) {
		struct start_queue *queue = &queues[width - 1];
		u32 front, total;

		if (width < needed ||
		    (width < 8 && queue->flipped != flipped)) {
			queue->front = queue->back;
			queue->flipped = flipped;
		}
		if (width < needed)
			continue;

		push_start(queue, pos, (s32)cost - (s32)(pos * width));
		front = queue->front % QUEUE_SIZE;
		total = queue->key[front] + (pos + 1) * width;
		if (total < best) {
			best = total;
			*segment =
				zd_flip_segment(pos + 1 - queue->start[front],
						width, queue->flipped);
		}
	}
	return best;
}

void zd_flip_cut(struct zd_flip_cut *cut, const u8 *in, u32 len, void *scratch)
{
	u16 *segments = cut->segments;
	u32 cost = 0, first = len, i;

	memset(scratch, 0, zd_flip_cut_scratch_size());
	for (i = 0; i < len; i++)
		cost = ZD_FLIP_HEADER_BITS +
		       choose_last(scratch, i, in[i], cost, &segments[i]);

	/* No segment is empty, so the list never overtakes the walk back. */
	for (i = len; i; i -= zd_flip_len(segments[first]))
		segments[--first] = segments[i - 1];
	cut->count = len - first;
	cut->bits = cost;
	memmove(segments, segments + first, cut->count * sizeof(*segments));
}
