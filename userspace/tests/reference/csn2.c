// SPDX-License-Identifier: GPL-2.0-only
/* Method 2, from Documentation/format/csn2.rst. */
#include <inttypes.h>
#include <stdio.h>

#include "method.h"

#define PIECE 4096

struct range {
	uint32_t least;
	uint32_t span;
	unsigned int shift;
};

/* A list, and how much of it has been taken. */
struct list {
	uint32_t values[PIECE];
	size_t count;
	size_t next;
};

static uint32_t read_unsigned(struct bit_reader *in)
{
	return field(in, field(in, 5) + 1);
}

static uint32_t read_signed(struct bit_reader *in)
{
	return unzigzag(read_unsigned(in));
}

static void read_bytes(struct bit_reader *in, uint8_t *out, size_t count)
{
	while (count--)
		*out++ = field(in, 8);
}

static struct range read_range(struct bit_reader *in)
{
	struct range range;

	range.least = read_signed(in);
	range.span = read_unsigned(in);
	range.shift = form("shifted", field(in, 1)) ? field(in, 5) : 0;
	return range;
}

/* Each of the word's @count digits, less one. */
static void read_word(struct bit_reader *in, uint64_t base, uint32_t *digits,
		      size_t count)
{
	uint64_t power = 1, word;
	size_t i;

	for (i = 0; i < count; i++)
		power *= base;
	word = field(in, bits(power - 1));
	if (word >= power)
		ref_stop(REF_UNSPECIFIED, "a word is below T^j");
	for (; count--; word /= base) {
		if (word % base == 0)
			ref_stop(REF_UNSPECIFIED, "no digit is 0");
		digits[count] = word % base - 1;
	}
}

static void read_words(struct bit_reader *in, struct range range,
		       uint32_t *values, size_t n)
{
	uint64_t base = range.span + 2ULL;
	size_t k = 56 / bits(base - 1), i;

	form("digits in a word", k < 3 ? k : base == 2 ? 0 : 3);
	for (i = 0; i < n; i += k) {
		size_t count = n - i < k ? n - i : k;

		if (base == 2)
			memset(values + i, 0, count * sizeof(*values));
		else if (k == 1)
			values[i] = field(in, bits(base - 2));
		else
			read_word(in, base, values + i, count);
	}
	for (i = 0; i < n; i++)
		values[i] = range.least + (values[i] << range.shift);
}

static void read_whole_list(struct bit_reader *in, struct list *list)
{
	if (list->count)
		read_words(in, read_range(in), list->values, list->count);
}

static void read_cut_list(struct bit_reader *in, uint32_t *values, size_t left)
{
	struct range range = {};

	while (left) {
		size_t c = field(in, bits((left - 1) / 64));
		size_t count = 64 * (c + 1) < left ? 64 * (c + 1) : left;
		unsigned int width = bits(range.span);

		must(64 * c < left);
		if (form("relative range", field(in, 1))) {
			range.least += unzigzag(field(in, width));
			range.span += unzigzag(field(in, width));
		} else {
			range = read_range(in);
		}
		read_words(in, range, values, count);
		values += count;
		left -= count;
	}
}

static void read_series(struct bit_reader *in, uint32_t *v, size_t n)
{
	static const int a[] = { 256, 240, 208, 168, 128, 88, 64, 32 };
	static const int b[] = { 256, 224, 144, 80, 40, 17, 8, 2 };
	static const int c[] = { 0, 96, 40, 14, 5, 1, 0, 0 };
	unsigned int f = form("filter", field(in, 4));
	uint64_t l, s, level, slope, curve = 0;
	size_t i;

	must(f < 10);
	l = f ? read_signed(in) : 0;
	s = f ? read_signed(in) : 0;
	level = 256 * l;
	slope = 256 * s;
	read_cut_list(in, v, n);

	/* Bits from 40 up never reach V, so they need no clearing. */
	for (i = 0; i < n; i++) {
		int64_t e = (int32_t)v[i];

		if (f == 1) {
			v[i] = (i ? v[i - 1] + s : l) + e;
		} else if (f > 1) {
			v[i] = (level >> 8) + e;
			curve += e * c[f - 2];
			slope += e * b[f - 2] + curve;
			level += e * a[f - 2] + slope;
		}
	}
}

static void read_elements(struct bit_reader *in, uint64_t *elements, size_t n,
			  size_t size)
{
	uint32_t v[PIECE], x[PIECE];
	size_t i;

	read_series(in, v, n);
	for (i = 0; i < n; i++)
		elements[i] = v[i];
	if (size < 8)
		return;

	elements[0] += (uint64_t)read_signed(in) << 32;
	read_cut_list(in, x + 1, n - 1);
	for (i = 1; i < n; i++)
		elements[i] = elements[i - 1] + (int32_t)(v[i] - v[i - 1]) +
			      ((uint64_t)x[i] << 32);
}

static void read_array(struct bit_reader *in, uint8_t *out, size_t len)
{
	size_t size = 1 << form("element size", field(in, 2)), n = len / size,
	       i;
	uint64_t elements[PIECE];

	must(n >= 1);
	read_elements(in, elements, n, size);
	for (i = 0; i < n; i++)
		store_le(out + i * size, size, elements[i]);
	read_bytes(in, out + n * size, len - n * size);
}

/* Return: the number of exceptions. */
static size_t read_exceptions(struct bit_reader *in, bool *is_exception,
			      size_t n)
{
	size_t groups = (n + 31) / 32, count = 0, i;
	uint32_t present = field(in, groups);

	for (i = 0; i < 32 * groups; i++) {
		is_exception[i] = present >> i / 32 & 1 && field(in, 1);
		must(!is_exception[i] || i < n);
		count += is_exception[i];
	}
	return count;
}

static uint32_t take(struct list *list)
{
	return list->values[list->next++];
}

static uint32_t spread_text(uint32_t packed)
{
	uint32_t field = 0;
	unsigned int j;

	for (j = 0; j < 4; j++)
		field |= (packed >> 7 * j & 127) << 8 * j;
	return field;
}

enum {
	WHOLE,
	TEXT,
	NEAR,
	FAR,
	STRIDES,
	KINDS,
	LISTS
};

static void read_record_lists(struct bit_reader *in, struct list *lists,
			      size_t exceptions)
{
	size_t i;

	for (i = 0; i < LISTS; i++)
		lists[i].count = lists[i].next = 0;
	lists[KINDS].count = exceptions;
	read_whole_list(in, &lists[KINDS]);
	for (i = 0; i < exceptions; i++) {
		unsigned int kind = lists[KINDS].values[i] & 7;

		lists[WHOLE].count += kind == 1;
		lists[TEXT].count += kind == 2;
		lists[NEAR].count += kind == 3 || kind == 5;
		lists[FAR].count += kind == 4 || kind == 6;
		lists[STRIDES].count += kind >= 5;
	}
	for (i = WHOLE; i <= STRIDES; i++)
		read_whole_list(in, &lists[i]);
}

static uint32_t exception_field(struct list *lists, unsigned int kind,
				uint32_t above)
{
	switch (form("kind of field", kind)) {
	case 0:
		return 0;
	case 1:
		return take(&lists[WHOLE]);
	case 2:
		return spread_text(take(&lists[TEXT]));
	case 3:
	case 5:
		return above + take(&lists[NEAR]);
	case 4:
	case 6:
		return above + take(&lists[FAR]);
	default:
		return above;
	}
}

static void read_records(struct bit_reader *in, uint8_t *out, size_t len,
			 bool first)
{
	uint32_t history[2 + PIECE / 4], *fields = history + 2, stride = 2;
	static struct list lists[LISTS];
	size_t n = (len + 3) / 4, i;
	bool is_exception[PIECE / 4];

	fields[-2] = first ? 0 : load_le(out - 8, 4);
	fields[-1] = first ? 0 : load_le(out - 4, 4);
	read_record_lists(in, lists, read_exceptions(in, is_exception, n));
	for (i = 0; i < n; i++) {
		unsigned int kind = is_exception[i] ? take(&lists[KINDS]) & 7 :
						      0;

		if (kind >= 5) {
			stride = take(&lists[STRIDES]);
			must(stride >= 1 && stride <= i + 2);
		}
		fields[i] = *(fields + i - stride);
		if (is_exception[i])
			fields[i] = exception_field(lists, kind, fields[i]);
	}
	for (i = 0; i < len; i++)
		out[i] = fields[i / 4] >> i % 4 * 8;
}

struct token_shape {
	int width;
	size_t prefix_len;
	uint8_t prefix[6];
};

static void read_shape(struct bit_reader *in, struct token_shape *shape)
{
	shape->width = field(in, 5);
	shape->prefix_len = field(in, 3);
	must(shape->prefix_len <= 6);
	read_bytes(in, shape->prefix, shape->prefix_len);
}

/* Return: the token's length, which is below 64. */
static size_t print_token(char *text, const struct token_shape *shape,
			  uint64_t integer)
{
	bool negative = integer >> 63;

	memcpy(text, shape->prefix, shape->prefix_len);
	if (!shape->width)
		return shape->prefix_len;
	return shape->prefix_len + sprintf(text + shape->prefix_len,
					   "%s%0*" PRIu64, negative ? "-" : "",
					   shape->width,
					   negative ? -integer : integer);
}

static void read_decimal(struct bit_reader *in, uint8_t *out, size_t len)
{
	size_t head = field(in, 5), tail = field(in, 5), at = head;
	size_t integer_count, shape_count, token_count, used = 0, i;
	struct token_shape shapes[64];
	uint64_t integers[2048 + 1] = {};
	uint32_t tokens[2048];

	must(head + tail < len);
	integer_count = field(in, 11) + 1;
	read_elements(in, integers, integer_count, 8);
	shape_count = field(in, 6) + 1;
	for (i = 0; i < shape_count; i++)
		read_shape(in, &shapes[i]);
	token_count = field(in, 11) + 1;
	read_cut_list(in, tokens, token_count);
	read_bytes(in, out, head);
	read_bytes(in, out + len - tail, tail);

	for (i = 0; i < token_count; i++) {
		char text[64];
		size_t size;

		must(tokens[i] < shape_count);
		must(at < len - tail);
		size = print_token(text, &shapes[tokens[i]], integers[used]);
		used += shapes[tokens[i]].width != 0;
		must(used <= integer_count && at + size <= len - tail);
		memcpy(out + at, text, size);
		at += size;
	}
	must(used == integer_count && at == len - tail);
}

void ref_csn2(const struct block *block)
{
	struct bit_reader in = { block->payload, block->payload_len, 0 };
	size_t at;

	for (at = 0; at < block->len; at += PIECE) {
		size_t len = block->len - at < PIECE ? block->len - at : PIECE;
		uint8_t *out = block->out + at;

		switch (form("piece", field(&in, 2))) {
		case 0:
			field(&in, 6);
			read_bytes(&in, out, len);
			break;
		case 1:
			read_array(&in, out, len);
			break;
		case 2:
			read_records(&in, out, len, at == 0);
			break;
		default:
			read_decimal(&in, out, len);
		}
		field(&in, -in.bit % 8);
	}
	must(in.bit == 8 * in.len);
}
