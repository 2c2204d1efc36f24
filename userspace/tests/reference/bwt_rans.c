// SPDX-License-Identifier: GPL-2.0-only
/* Method 1, from Documentation/format/bwt-rans.rst. */
#include "method.h"
#include "tables.h"

#define SLICE 4096

/* A width of 0 stands for an unfiltered slice. */
static struct layout {
	size_t width, stride;
} layouts[MAX_BLOCK / SLICE];

static struct repeat {
	size_t gap, length, distance;
} repeats[MAX_BLOCK / 32];

static struct run {
	unsigned int rank;
	bool is_long;
	uint8_t literal;
	size_t length;
} runs[MAX_BLOCK];

static uint8_t column[MAX_BLOCK], kept[MAX_BLOCK], text[MAX_BLOCK];
static size_t repeat_count, run_count, entries[4];
static struct rans rans;

static size_t rans_field(unsigned int b)
{
	size_t low;

	if (b <= 12)
		return b ? rans_raw_bits(&rans, b) : 0;
	low = rans_raw_bits(&rans, 8);
	return low + 256 * rans_raw_bits(&rans, b - 8);
}

static size_t number_from(unsigned int v)
{
	return v < 8 ? v : (1 << (v - 5)) + rans_field(v - 5);
}

static size_t number(unsigned int kind)
{
	return number_from(rans_symbol(&rans, zd_number_starts[kind]));
}

static void read_layouts(size_t n)
{
	size_t slice, v;

	for (slice = 0; slice * SLICE < n; slice++) {
		layouts[slice].width = 0;
		if (!rans_field(1))
			continue;
		v = rans_field(7);
		layouts[slice].width = form("width", v % 2 ? 8 : 4);
		layouts[slice].stride = v / 2 + 1;
	}
}

static void read_repeats(size_t n)
{
	size_t i;

	repeat_count = number(0);
	must(repeat_count <= n / 32);
	for (i = 0; i < repeat_count; i++) {
		repeats[i].gap = number(1);
		repeats[i].length = number(2) + 32;
		repeats[i].distance = number(3) + 1;
	}
}

static void read_tokens(size_t n)
{
	static const uint8_t weight[32] = {
		0,   35,  55,  70,  81,	 90,  98,  105, 111, 116, 121,
		125, 130, 133, 137, 140, 143, 146, 149, 151, 154, 156,
		158, 160, 163, 165, 166, 168, 170, 172, 173, 223,
	};
	unsigned int r = 1600, l = 256, set, t;
	size_t i;

	run_count = rans_field(bits(n - 1)) + 1;
	set = form("token set", rans_field(2));
	for (i = 0; i < run_count; i++) {
		t = rans_symbol(&rans,
				zd_token_starts[set][3 * (r / 256) + l / 256]);
		runs[i].rank = t % 32;
		runs[i].is_long = t >= 32;
		if (i % 2 == 0)
			continue;
		r = r - r / 4 + weight[runs[i - 1].rank] + weight[runs[i].rank];
		l = l - l / 4 + 95 * (runs[i - 1].is_long + runs[i].is_long);
	}
}

static void read_literals(void)
{
	unsigned int set = form("literal set", rans_field(3));
	size_t i;

	for (i = 0; i < run_count; i++)
		if (runs[i].rank == 31)
			runs[i].literal =
				rans_symbol(&rans, zd_literal_starts[set]);
}

/* Return: their sum. */
static size_t read_lengths(size_t n)
{
	unsigned int s = 0, kind, v;
	size_t m = 0, i;

	for (i = 0; i < run_count; i++) {
		runs[i].length = 1;
		if (runs[i].is_long) {
			kind = form("kind", s < 128 ? 4 + bits(s / 8) : 9);
			v = rans_symbol(&rans, zd_number_starts[kind]);
			runs[i].length = number_from(v) + 2;
			s = s - s / 4 + 4 * v;
		}
		m += runs[i].length;
		must(m <= n);
	}
	return m;
}

/* Return: the number of entries. */
static size_t read_index(size_t m)
{
	size_t c = form("walks", m > 8192 ? 4 : 2), k;
	uint32_t tail;

	for (k = 2; k < c; k++)
		entries[k] = rans_field(bits(m - 1));
	tail = rans_tail(&rans, 0);
	entries[0] = tail % 65536;
	entries[1] = tail / 65536;
	for (k = 0; k < c; k++)
		must(entries[k] < m);
	return c;
}

static void undo_move_to_front(void)
{
	size_t p = 31, done = 0, f, i;
	uint8_t list[32], byte;

	for (i = 0; i < 32; i++)
		list[i] = i % 31;
	for (i = 0; i < run_count; i++) {
		f = runs[i].rank + (runs[i].rank >= p);
		byte = f < 32 ? list[f] : runs[i].literal;
		if (f < 32)
			memmove(list + f, list + f + 1, 31 - f);
		p = runs[i].is_long ? 0 : f == 32 ? 16 : f / 4;
		memmove(list + p + 1, list + p, 31 - p);
		list[p] = byte;
		memset(column + done, byte, runs[i].length);
		done += runs[i].length;
	}
}

static size_t row(size_t r)
{
	return r < entries[0] ? r + 1 : r;
}

static void walk(const size_t *next, size_t i, size_t start, size_t end)
{
	for (; end > start; i = next[i])
		kept[--end] = column[i];
}

static void undo_sort(size_t m, size_t c)
{
	static size_t next[MAX_BLOCK];
	size_t count[256] = { 0 }, below[256] = { 0 }, q = m / c, i;

	for (i = 0; i < m; i++)
		count[column[i]]++;
	for (i = 1; i < 256; i++)
		below[i] = below[i - 1] + count[i - 1];
	for (i = 0; i < m; i++)
		next[i] = row(below[column[i]]++);

	walk(next, 0, (c - 1) * q, m);
	for (i = 1; i < c; i++)
		walk(next, row(entries[i]), (i - 1) * q, i * q);
}

/* Return: the text's length. */
static size_t undo_repeats(size_t m, size_t n)
{
	size_t used = 0, len = 0, i, j;

	for (i = 0; i < repeat_count; i++) {
		const struct repeat *repeat = &repeats[i];

		must(repeat->gap <= m - used);
		must(len + repeat->gap + repeat->length <= n);
		for (j = 0; j < repeat->gap; j++)
			text[len++] = kept[used++];
		must(repeat->distance <= len);
		for (j = 0; j < repeat->length; j++, len++)
			text[len] = text[len - repeat->distance];
	}
	must(len + m - used <= n);
	memcpy(text + len, kept + used, m - used);
	return len + m - used;
}

static uint64_t signed_bytes(struct bit_reader *in, unsigned int size)
{
	uint64_t sign = 1ULL << (8 * size - 1);

	return (field(in, 8 * size) ^ sign) - sign;
}

static uint64_t word_of(unsigned int t, uint64_t a, uint64_t b,
			const uint64_t *region, const uint64_t *seen,
			struct bit_reader *in)
{
	form("tag", t < 32 ? t : t < 128 ? t / 16 * 16 : 128);
	if (t <= 8)
		return field(in, 8 * t);
	if (t == 9)
		return 2 * a - b;
	if (t == 10)
		return a;
	if (t <= 16)
		return a + signed_bytes(in, t - 10);
	if (t <= 22)
		return a + 8 * signed_bytes(in, t - 16);
	must(t >= 32);
	if (t < 80)
		return region[t % 16] + signed_bytes(in, (t - 32) / 16 + 1);
	if (t < 128)
		return region[t % 16] + 8 * signed_bytes(in, (t - 80) / 16 + 1);
	return seen[t - 128];
}

static uint64_t hash(uint64_t v)
{
	return v * 0x9e3779b97f4a7c15;
}

static void unfilter(struct bit_reader *in, const struct layout *layout,
		     uint8_t *out, size_t words)
{
	size_t width = layout->width, stride = layout->stride, i;
	uint64_t region[16] = { 0 }, seen[128] = { 0 }, word[SLICE / 4];
	uint8_t tags[SLICE / 4];

	for (i = 0; i < words; i++)
		tags[i] = field(in, 8);
	for (i = 0; i < words; i++) {
		uint64_t a = i >= stride ? word[i - stride] : 0;
		uint64_t b = i >= 2 * stride ? word[i - 2 * stride] : 0;
		uint64_t w = word_of(tags[i], a, b, region, seen, in);

		w = width == 8 ? w : (uint32_t)w;
		word[i] = w;
		store_le(out + i * width, width, w);
		if (w < 1 << 16 || w >= 1ULL << 48)
			continue;
		seen[hash(w) >> 57] = w;
		region[hash(w >> (width == 8 ? 24 : 16)) >> 60] = w;
	}
}

static void undo_filter(const struct block *block, size_t text_len)
{
	struct bit_reader in = { text, text_len, 0 };
	size_t at = 0, end, words;

	while (at < block->len) {
		const struct layout *layout = &layouts[at / SLICE];

		end = block->len - at < SLICE ? block->len : at + SLICE;
		if (layout->width) {
			words = (end - at) / layout->width;
			unfilter(&in, layout, block->out + at, words);
			at += words * layout->width;
		}
		while (at < end)
			block->out[at++] = field(&in, 8);
	}
	must(in.bit == 8 * text_len);
}

void ref_bwt_rans(const struct block *block)
{
	size_t n = block->len, m, c;

	rans_start(&rans, 2, block->payload, block->payload_len);
	read_layouts(n);
	read_repeats(n);
	read_tokens(n);
	read_literals();
	m = read_lengths(n);
	c = read_index(m);

	undo_move_to_front();
	undo_sort(m, c);
	undo_filter(block, undo_repeats(m, n));
}
