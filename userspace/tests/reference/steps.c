// SPDX-License-Identifier: GPL-2.0-only
/* The pages of method 13, from Documentation/format/packs.rst. */
#include "mixer.h"
#include "models.h"
#include "packs.h"

static struct rans *rans;

/* The block so far. Its "made" is the position P, and its "len" the page's end. */
static struct matches bytes;

static long width, stride, distance, older;
static unsigned int two;
static uint64_t shift;

static struct mark {
	uint8_t kind, mask;
} marks[MAX_BLOCK / 4];

void steps_start(struct segment *segment, const struct block *block)
{
	rans = &segment->rans;
	mixer_start_pack(rans);
	bytes = matches_start(block->out, 0);
	memset(marks, 0, sizeof(marks));
	distance = 8;
	older = 8;
	shift = 0;
	two = 0;
}

static uint64_t wrap(uint64_t value)
{
	return width == 8 ? value : (uint32_t)value;
}

static uint64_t word(long back)
{
	return back > bytes.made ?
		       0 :
		       load_le(bytes.out + bytes.made - back, width);
}

static struct mark mark(long back)
{
	return back > bytes.made ? (struct mark){ 0 } :
				   marks[(bytes.made - back) / 4];
}

static unsigned int column(void)
{
	return 512 * stride + bytes.made % stride;
}

static struct value one_key(unsigned int model, unsigned int prior,
			    unsigned int direct, uint32_t key)
{
	struct value value = mixer_value(model, prior, direct, key, 0);

	value.one_key = true;
	return value;
}

static void make_word(uint64_t value, unsigned int kind, unsigned int mask)
{
	must(bytes.made < bytes.len);
	store_le(bytes.out + bytes.made, width, value);
	marks[bytes.made / 4] = (struct mark){ kind, mask };
	bytes.made += width;
}

static void make_exact_word(unsigned int kind)
{
	const uint64_t values[] = { 0,
				    word(stride),
				    2 * word(stride) - word(2 * stride),
				    word(distance),
				    word(distance) + shift,
				    word(distance) + distance };

	make_word(values[kind], kind, mark(kind < 3 ? stride : distance).mask);
}

static unsigned int read_kind(void)
{
	unsigned int near = 16 * mark(stride).kind + two % 16;
	unsigned int alike =
		2 * (distance == stride) + (mark(distance).kind == 0);
	struct value value = mixer_value(0, 256 * alike + near, near,
					 256 * mark(distance).kind + two,
					 column());

	value.steady = true;
	return mixer_nibble(value);
}

static void read_run(void)
{
	unsigned int kind = mixer_nibble(one_key(1, 1024, 256, column()));
	size_t count;

	must(kind < 4);
	count = mixer_number(
		one_key(2, 1025 + 11 * kind, 257, 4 * column() + kind));
	form("run", 2 * kind + (count == 0));
	count = count ? count + 4 : (bytes.len - bytes.made) / width;
	while (count--)
		make_exact_word(kind);
	two = 16 * kind + 6;
}

static void read_reference(bool g)
{
	long r = mixer_number(one_key(3 + g, 1069 + 11 * (2 * (width == 8) + g),
				      268 + 11 * g, column()));
	long next = form("new distance", r != 0) ? r * width : older;

	must(next <= bytes.made + 8);
	if (next != distance) {
		older = distance;
		distance = next;
	}
}

static unsigned int old_mask(unsigned int b)
{
	uint64_t rest = word(distance);
	unsigned int mask = 0, p;

	if (b)
		return mark(b == 1 ? stride : distance).mask % (1 << width);
	for (p = 0; p < width; p++) {
		mask |= (rest % 256 != 0) << p;
		rest = (rest - (int8_t)rest) / 256;
	}
	return mask;
}

static unsigned int read_mask(unsigned int b)
{
	struct value value = one_key(5, width == 8 ? 1113 + 18 * b : 1185 + b,
				     290 + 18 * b, 4 * old_mask(b) + b);
	unsigned int mask = mixer_nibble(value), a;

	if (form("mask is a nibble", mask != 0 || width == 4))
		return mask;
	value.prior++;
	value.direct++;
	a = mixer_later_nibble(&value, 17);
	value.prior += 1 + a;
	value.direct += 1 + a;
	return 16 * a + mixer_later_nibble(&value, a + 1);
}

static uint64_t read_difference(unsigned int b, unsigned int mask)
{
	unsigned int above = 4 * mask + b, top = 1, p = 8;
	struct word digits = { 0 };

	while (p--) {
		unsigned int id = 2 * p + top,
			     group = 2 * (2 * b + (p == 0)) + top;
		bool last = mask % (1 << p) == 0;

		if (!(mask >> p & 1))
			continue;
		above = mixer_byte(one_key(6 + 2 * (b > 0) + top,
					   1189 + 32 * (4 * (width == 8) + b) +
						   2 * id + last,
					   362 + 17 * group, 16 * above + id),
				   1445 + 16 * group);
		add_digit(&digits, p, above);
		top = 0;
	}
	return digits.difference;
}

static void read_digits_word(unsigned int kind)
{
	unsigned int b = (kind - 9) % 4, mask;
	uint64_t value;

	if (b == 3)
		read_reference(true);
	mask = kind < 13 ? read_mask(b) : old_mask(b);
	value = wrap(read_difference(b, mask) +
		     (b ? word(b == 1 ? stride : distance) : 0));
	shift = value - word(distance);
	make_word(value, kind, mask);
}

static uint8_t read_literal(bool after_match)
{
	unsigned int y1 = matches_back(&bytes, 1), c = mixer_class(y1);
	unsigned int e = matches_back(&bytes, bytes.last);

	if (after_match)
		return mixer_byte(mixer_value(12, 1740 + mixer_class(e), 679,
					      y1, e),
				  1772);
	return mixer_byte(
		mixer_value(13, 1788 + c, 662, y1,
			    1024 * mixer_class(matches_back(&bytes, 3)) +
				    32 * mixer_class(matches_back(&bytes, 2)) +
				    c),
		1820 + 16 * c);
}

static size_t read_offset(void)
{
	struct value value = one_key(14, 2332 + bits(bytes.made | 1) - 1, 696,
				     matches_back(&bytes, 1));
	unsigned int n = form("offset bits", mixer_nibble(value));
	size_t high;

	value.prior = 2348 + n;
	value.direct = 697 + n;
	high = ((16 + mixer_later_nibble(&value, n + 1)) << n) / 16;
	return n > 4 ? high + rans_raw_bits(rans, n - 4) : high;
}

/* Return: the match's length. */
static size_t read_match(unsigned int token)
{
	unsigned int kind = token % 4, start;
	size_t offset =
		matches_offset(&bytes, kind, kind == 2 ? read_offset() : 0);

	start = matches_back(&bytes, offset) +
		256 * matches_back(&bytes, offset > 1 ? offset - 1 : 1);
	return matches_copy(&bytes, kind, offset,
			    mixer_number(one_key(
				    15, 2364 + 11 * (2 * kind + (token >= 4)),
				    713 + 11 * kind, 2 * start + (kind == 2))));
}

static void read_text(void)
{
	unsigned int match = 16;
	size_t first = bytes.made, i;

	while (bytes.made < bytes.len) {
		unsigned int t = match % 32;
		unsigned int token =
			mixer_nibble(one_key(10, 1701 + t, 634 + t, match));
		size_t run = form("text token", token) / 4, length;
		bool raw;

		if (run == 3)
			run += mixer_number(
				one_key(11, 1718 + 11 * (token % 4 == 3), 651,
					4 * match + token % 4));
		raw = run >= 64 && form("raw literals", rans_raw_bits(rans, 1));
		for (i = 0; i < run; i++)
			matches_literal(&bytes,
					raw ? rans_raw_bits(rans, 8) :
					      read_literal(i == 0 && t != 16));
		if (token % 4 == 3)
			break;
		length = read_match(token);
		match = 32 * (length < 255 ? length : 255) + token;
	}
	must(bytes.made > first);
	while (bytes.made % width)
		matches_literal(&bytes, 0);
	for (i = first; i < bytes.made; i += width)
		marks[i / 4].kind = 7;
}

void steps_page(unsigned int plan, size_t start, size_t end)
{
	unsigned int layout = plan == BYTES_PLAN ? 1 : plan;

	if (plan == LONE_PLAN)
		return;
	width = layout % 2 ? 8 : 4;
	stride = (layout / 2 + 1) * width;
	bytes.made = start;
	bytes.len = (end + 7) / 8 * 8;
	distance = distance % width ? 8 : distance;
	older = older % width ? 8 : older;
	while (bytes.made < bytes.len) {
		unsigned int kind = read_kind();

		form("step", 16 * width + kind);
		two = two % 16 * 16 + kind;
		if (kind < 6) {
			make_exact_word(kind);
		} else if (kind == 6) {
			read_run();
		} else if (kind == 7) {
			read_text();
		} else if (kind == 8) {
			read_reference(false);
			make_word(word(distance), kind, mark(distance).mask);
		} else {
			read_digits_word(kind);
		}
	}
}
