// SPDX-License-Identifier: GPL-2.0-only
/* The pages of method 13, from Documentation/format/packs.rst. */
#include "blender.h"
#include "mixer.h"
#include "models.h"
#include "packs.h"

static struct rans *rans;

/* The block so far. Its "made" is the position P, and its "len" the page's end. */
static struct matches bytes;

static long width, stride, distance, older;
static unsigned int page_layout, before;
static uint64_t shift;

static struct mark {
	uint8_t kind, mask;
} marks[MAX_BLOCK / 4];

void steps_start(struct segment *segment, const struct block *block)
{
	rans = &segment->rans;
	blender_start(rans);
	bytes = matches_start(block->out, 0);
	memset(marks, 0, sizeof(marks));
	distance = 8;
	older = 8;
	shift = 0;
	before = 0;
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
	return keyed(0, 0, page_layout).index + bytes.made % stride / width;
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
	struct nibble how = keyed(0,
				  256 * (mark(stride).kind / 4) +
					  16 * mark(distance).kind + before,
				  page_layout);

	how.index = column();
	return blender_nibble(how);
}

static void read_run(void)
{
	unsigned int kind = blender_nibble(keyed(1, 1024, column()));
	size_t count;

	must(kind < 4);
	count = blender_number(keyed(2, 1025 + 11 * kind, 4 * column() + kind));
	form("run", 2 * kind + (count == 0));
	count = count ? count + 5 : (bytes.len - bytes.made) / width;
	while (count--)
		make_exact_word(kind);
}

static void read_reference(bool g)
{
	long r = blender_number(unkeyed(3, 1069 + 11 * (2 * (width == 8) + g)));
	long next = form("new distance", r != 0) ? r * width : older;

	must(next <= bytes.made + 8);
	if (next != distance) {
		older = distance;
		distance = next;
	}
}

static unsigned int old_mask(unsigned int b)
{
	return mark(b < 2 ? stride : distance).mask % (1 << width);
}

static unsigned int read_mask(unsigned int b)
{
	struct nibble how = keyed(4, width == 8 ? 1113 + 18 * b : 1185 + b,
				  4 * old_mask(b) + b);
	unsigned int mask = blender_nibble(how), a;

	if (form("mask is a nibble", mask != 0 || width == 4))
		return mask;
	a = blender_later_nibble(how, how.direct + 1);
	return 16 * a + blender_later_nibble(how, how.direct + 2 + a);
}

static uint64_t read_difference(unsigned int b, unsigned int mask)
{
	unsigned int above = 4 * mask + b, top = 1, p = 8, a;
	struct word digits = { 0 };

	while (p--) {
		bool last = mask % (1 << p) == 0;
		struct nibble how = keyed(6 - top,
					  1189 + 64 * b + 32 * (width == 8) +
						  16 * top + 2 * p + last,
					  8 * above + p);

		if (!(mask >> p & 1))
			continue;
		a = blender_nibble(how);
		above = 16 * a +
			blender_later_nibble(how, 1445 + 64 * b + 32 * top +
							  16 * (p > 0) + a);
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
	struct nibble how =
		keyed(12, 1788 + c, 256 * matches_back(&bytes, 2) + y1);

	if (after_match)
		return blender_literal(keyed(9, 1740 + mixer_class(e), e),
				       1772);
	how.model += c;
	return blender_literal(how, 1820 + 16 * c);
}

static size_t read_offset(void)
{
	struct nibble how = unkeyed(10, 2332 + bits(bytes.made | 1) - 1);
	unsigned int n = form("offset bits", blender_nibble(how));
	size_t high = ((16 + blender_later_nibble(how, 2348 + n)) << n) / 16;

	return n > 4 ? high + rans_raw_bits(rans, n - 4) : high;
}

static void read_match(unsigned int token)
{
	unsigned int kind = token % 4, start;
	size_t offset =
		matches_offset(&bytes, kind, kind == 2 ? read_offset() : 0);

	start = matches_back(&bytes, offset) +
		256 * matches_back(&bytes, offset > 1 ? offset - 1 : 1);
	matches_copy(&bytes, kind, offset,
		     blender_number(keyed(11,
					  2364 + 11 * (2 * kind + (token >= 4)),
					  2 * start + (kind == 2))));
}

static void read_text(void)
{
	size_t first = bytes.made, i;
	unsigned int t = 16;

	while (bytes.made < bytes.len) {
		unsigned int token = blender_nibble(unkeyed(7, 1701 + t));
		size_t run = form("text token", token) / 4;
		bool raw;

		if (run == 3)
			run += blender_number(
				unkeyed(8, 1718 + 11 * (token % 4 == 3)));
		run += t == 16 && token % 4 == 3;
		raw = run >= 64 && form("raw literals", rans_raw_bits(rans, 1));
		for (i = 0; i < run; i++)
			matches_literal(&bytes,
					raw ? rans_raw_bits(rans, 8) :
					      read_literal(i == 0 && t != 16));
		if (token % 4 == 3)
			break;
		read_match(token);
		t = token;
	}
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
	page_layout = layout;
	bytes.made = start;
	bytes.len = (end + 7) / 8 * 8;
	distance = distance % width ? 8 : distance;
	older = older % width ? 8 : older;
	while (bytes.made < bytes.len) {
		unsigned int kind = read_kind();

		form("step", 16 * width + kind);
		before = kind;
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
