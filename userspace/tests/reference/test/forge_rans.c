// SPDX-License-Identifier: GPL-2.0-only
/*
 * Damage that gets past the rANS coder.
 *
 * A changed byte in a rANS stream garbles every later symbol, and the final
 * states then give it away, so the stages behind the coder never see bad input.
 * Here a few symbols are changed instead, and the stream is coded anew. The
 * second decoder supplies the spans, so this knows nothing of any method.
 */
#include "../method.h"
#include "forge.h"

#define MAX_SYMBOLS (1 << 20)
#define SLOTS 4096

/* What the second decoder met in its last run, up to the first stream's end. */
static struct {
	u16 start, count;
} spans[MAX_SYMBOLS];
static const u8 *rans_bytes;
static size_t span_count, rans_len, rest_len;
static unsigned int state_count;
static u64 tail;

/* The slots that it is to find in its next run. */
static u16 script[MAX_SYMBOLS];
static size_t script_len;

static void note_start(unsigned int states, const u8 *bytes, size_t len)
{
	state_count = states;
	rans_bytes = bytes;
	rans_len = len;
}

static void note_span(u32 start, u32 count)
{
	if (span_count == MAX_SYMBOLS - 1)
		ref_stop(REF_NO_ROOM, "the symbols fit");
	spans[span_count].start = start;
	spans[span_count++].count = count;
}

static void note_end(uint64_t found_tail, size_t rest)
{
	rest_len = rest;
	if (!ref_observer.slot)
		tail = found_tail;
	ref_stop(REF_UNSPECIFIED, "the symbols are all that matter");
}

/* If more symbols are wanted than there were, the last ones repeat. */
static u32 scripted_slot(void)
{
	size_t loop = min_t(size_t, script_len, 12);

	if (span_count < script_len)
		return script[span_count];
	return script[script_len - 1 - (span_count - script_len) % loop];
}

static void watch(const char *algorithm, const u8 *stream, size_t len,
		  u32 (*slot)(void))
{
	static u8 out[MAX_BLOCK];
	size_t out_len = sizeof(out);

	ref_observer = (struct ref_observer){ .rans_start = note_start,
					      .slot = slot,
					      .span = note_span,
					      .rans_end = note_end };
	span_count = 0;
	rest_len = 0;
	ref_decode(algorithm, stream, len, out, &out_len);
	ref_observer = (struct ref_observer){};
}

static void change_script(u64 *random)
{
	u32 kind = zd_random(random) % 8, value = zd_random(random);
	/* The first symbols, and the last, carry the counts and the index. */
	u32 reach = 4 << zd_random(random) % 16;
	size_t at = zd_random(random) % reach % script_len;

	at = value / SLOTS % 4 ? at : script_len - 1 - at;
	if (kind == 0) {
		tail ^= BIT_ULL(value % 12 + value / 12 % state_count * 16);
	} else if (kind == 1 && script_len > 1) {
		memmove(script + at, script + at + 1, 2 * (--script_len - at));
	} else if (kind == 2 && script_len < MAX_SYMBOLS) {
		memmove(script + at + 1, script + at, 2 * (script_len++ - at));
	} else if (kind == 3) {
		/* The rare symbols lie at the ends. */
		script[at] = value % 64 ? SLOTS - value % 64 : 0;
	} else if (kind == 4 && at < span_count) {
		/* A neighbour of the old symbol. */
		script[at] = spans[at].start +
			     (value % 2 ? spans[at].count : SLOTS - 1);
		script[at] %= SLOTS;
	} else {
		script[at] = value % SLOTS;
	}
}

/*
 * Code the spans, and append @rest_len of the @old_len raw bytes at @old, padded
 * if need be. Return: the length, or 0 if it exceeds @room.
 */
static size_t code_spans(u8 *out, size_t room, const u8 *old, size_t old_len)
{
	static u8 coded[4 * MAX_SYMBOLS + 16];
	u8 *const end = coded + sizeof(coded), *at = end - rest_len;
	u64 states[4];
	size_t i;

	memset(at, 0, rest_len);
	memcpy(at, old, min(rest_len, old_len));
	for (i = 0; i < state_count; i++)
		states[(span_count + i) % state_count] =
			65536 + (u16)(tail >> 16 * i);
	i = span_count;
	while (i--) {
		u64 x = states[i % state_count], count = spans[i].count;

		if (x >= count << 20) {
			store_le(at -= 2, 2, x);
			x >>= 16;
		}
		states[i % state_count] =
			x / count * SLOTS + x % count + spans[i].start;
	}
	for (i = state_count; i--;)
		store_le(at -= 4, 4, states[i]);
	if (end - at > room)
		return 0;
	memcpy(out, at, end - at);
	return end - at;
}

bool ref_forge_rans(const char *algorithm, u8 *stream, size_t *len, size_t room,
		    u64 *random)
{
	size_t offset, raw_len, coded_len;

	tail = 0;
	watch(algorithm, stream, *len, NULL);
	if (!span_count || rans_bytes + rans_len != stream + *len)
		return false;
	offset = rans_bytes - stream;
	raw_len = min(rest_len, rans_len);

	/* From the middle, a slot keeps its symbol if the spans move a little. */
	for (script_len = 0; script_len < span_count; script_len++)
		script[script_len] =
			spans[script_len].start + spans[script_len].count / 2;
	do
		change_script(random);
	while (zd_random(random) % 3 == 0);
	ref_forge_length(stream, random);

	watch(algorithm, stream, *len, scripted_slot);
	coded_len = code_spans(stream + offset, room - offset,
			       stream + *len - raw_len, raw_len);
	if (coded_len)
		*len = offset + coded_len;
	/* A pack, which has but one segment here, records that length. */
	if (coded_len && (stream[0] == (0x80 | 12) || stream[0] == (0x80 | 13)))
		store_le(stream + 6, 2, coded_len);
	return coded_len;
}
