// SPDX-License-Identifier: GPL-2.0-only
/*
 * Damage that gets past the Huffman coder.
 *
 * A changed byte nearly always changes how many bits are read, which the check
 * at the payload's end notices. Here the second decoder lists the values that it
 * reads, a few are changed, and it runs again on the lists while the bits that
 * they stand for are written down. There is a list for each role, so that one
 * digit more does not turn every later digit into a distance.
 */
#include "../huffman.h"
#include "forge.h"

#define MAX_VALUES (2 * MAX_BLOCK)
#define MAX_STREAM_LEN 32767

static struct script {
	u16 values[MAX_VALUES];
	size_t len, taken;
} scripts[ROLES];

static struct {
	u8 bytes[2 * MAX_BLOCK];
	size_t bit;
} parts[STREAMS + 1];

static const u8 *payload;
static size_t payload_len;

static void note_start(const u8 *bytes, size_t len)
{
	payload = bytes;
	payload_len = len;
}

static void note_end(void)
{
	ref_stop(REF_UNSPECIFIED, "the values are all that matter");
}

static void list_value(unsigned int role, u32 value, unsigned int part,
		       u32 bits, unsigned int width)
{
	if (scripts[role].len < MAX_VALUES - 1)
		scripts[role].values[scripts[role].len++] = value;
}

/* If more values are wanted than there were, they repeat. */
static u32 scripted_value(unsigned int role)
{
	struct script *script = &scripts[role];

	return script->len ? script->values[script->taken++ % script->len] : 1;
}

static void write_bits(unsigned int role, u32 value, unsigned int part,
		       u32 bits, unsigned int width)
{
	size_t *bit = &parts[part].bit;

	if (*bit + width > 8 * sizeof(parts[part].bytes))
		note_end();
	for (; width--; bits >>= 1, ++*bit) {
		u8 *byte = &parts[part].bytes[*bit / 8];

		*byte = (*bit % 8 ? *byte : 0) | bits % 2 << *bit % 8;
	}
}

static void watch(const char *algorithm, const u8 *stream, size_t len,
		  struct ref_observer observer)
{
	static u8 out[MAX_BLOCK];
	size_t out_len = sizeof(out);

	ref_observer = observer;
	ref_observer.payload_start = note_start;
	ref_observer.payload_end = note_end;
	payload = NULL;
	ref_decode(algorithm, stream, len, out, &out_len);
	ref_observer = (struct ref_observer){};
}

static void change_script(struct script *script, u64 *random)
{
	u32 kind = zd_random(random) % 8, value = zd_random(random);
	size_t at = zd_random(random) % script->len, i;
	u16 *values = script->values;

	/* An array's ends are where the bounds are. */
	if (value / 65536 % 4 == 0)
		at = value / 65536 % 8 ? 0 : script->len - 1;
	if (kind == 0 && script->len > 1) {
		memmove(values + at, values + at + 1, 2 * (--script->len - at));
	} else if (kind == 1 && script->len < MAX_VALUES) {
		memmove(values + at + 1, values + at, 2 * (script->len++ - at));
	} else if (kind == 2) {
		/* Many of one value make the next arrays as long as can be. */
		for (i = 0; i <= at; i++)
			values[i] = value % 3 ? value : U16_MAX;
	} else if (kind == 3) {
		values[at] += value % 2 ? 1 : -1;
	} else if (kind == 4) {
		values[at] ^= BIT(value % 8);
	} else if (kind == 5) {
		values[at] = values[value % script->len];
	} else {
		values[at] = value;
	}
}

static size_t len_of(unsigned int part)
{
	return DIV_ROUND_UP(parts[part].bit, 8);
}

/* Return: the payload's length, or 0 if it may exceed @room. */
static size_t join_parts(u8 *out, size_t room, u64 *random)
{
	size_t at = len_of(RAW_PART), len;
	unsigned int i;

	for (i = 0, len = at; i < STREAMS; i++)
		len += len_of(i) > MAX_STREAM_LEN ? room : len_of(i) + 2;
	if (len > room)
		return 0;
	memcpy(out, parts[RAW_PART].bytes, at);
	for (i = 0; i < STREAMS; i++) {
		len = len_of(i);
		memcpy(out + at, parts[i].bytes, len);
		at += len;
		out[at++] = len;
		/* A short length may take the long form too. */
		if (len >= 128 || zd_random(random) % 32 == 0)
			out[at++] = 128 + len / 256;
	}
	return at;
}

bool ref_forge_huffman(const char *algorithm, u8 *stream, size_t *len,
		       size_t room, u64 *random)
{
	size_t offset, coded_len;
	unsigned int i;

	for (i = 0; i < ROLES; i++) {
		scripts[i].len = 0;
		scripts[i].taken = 0;
	}
	watch(algorithm, stream, *len,
	      (struct ref_observer){ .bits = list_value });
	if (!scripts[HEADER_FIELD].len ||
	    payload + payload_len != stream + *len)
		return false;
	offset = payload - stream;

	do {
		do
			i = zd_random(random) % ROLES;
		while (!scripts[i].len);
		change_script(&scripts[i], random);
	} while (zd_random(random) % 3 == 0);
	ref_forge_length(stream, random);

	for (i = 0; i <= RAW_PART; i++)
		parts[i].bit = 0;
	watch(algorithm, stream, *len,
	      (struct ref_observer){ .value = scripted_value,
				     .bits = write_bits });
	coded_len = join_parts(stream + offset, room - offset, random);
	if (coded_len)
		*len = offset + coded_len;
	return coded_len;
}
