// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes seeded pages of the kinds that slow compressors down, suffix sorters
 * and match finders above all, to standard output.
 */
#include "generator.h"

static void noise(u8 *page)
{
	draw_bytes(page, PAGE);
}

/* From 1 to 2^@bits, with every order of magnitude as likely as any other. */
static size_t random_length(unsigned int bits)
{
	size_t limit = 2 << draw_below(bits);

	return 1 + draw_below(limit);
}

/* The odd last byte keeps the shortest periods from being same-filled. */
static void periodic(u8 *page)
{
	size_t period = random_length(11), i;

	draw_bytes(page, period);
	for (i = period; i < PAGE; i++)
		page[i] = page[i - period];
	page[PAGE - 1]++;
}

/* Spell a binary word with two letters of 1, 2, 4 or 8 bytes. */
static void spell(u8 *page, bool (*letter_at)(u32 position))
{
	size_t width = 1 << draw_below(4), i;
	u32 start = draw_below(2) ? 0 : draw_below(100000);
	u8 letters[2][8];

	draw_bytes(letters[0], width);
	draw_bytes(letters[1], width);
	letters[1][0] = letters[0][0] + 1 + draw_below(255);
	for (i = 0; i < PAGE; i++)
		page[i] = letters[letter_at(start + i / width)][i % width];
}

/* The word is the step of floor(n / phi); this is 2^32 / phi. */
static bool fibonacci_at(u32 position)
{
	const u64 inverse_phi = 0x9e3779b9;

	return ((position + 2) * inverse_phi >> 32) -
	       ((position + 1) * inverse_phi >> 32);
}

static bool thue_morse_at(u32 position)
{
	return hweight32(position) & 1;
}

static void fibonacci(u8 *page)
{
	spell(page, fibonacci_at);
}

static void thue_morse(u8 *page)
{
	spell(page, thue_morse_at);
}

static void runs(u8 *page)
{
	size_t letters = 1 + random_length(7), longest = random_length(11);
	size_t done, len;

	for (done = 0; done < PAGE; done += len) {
		len = min_t(size_t, 1 + draw_below(longest), PAGE - done);
		memset(page + done, draw_below(letters), len);
	}
}

/* Too plain to be given up on, yet with a symbol to code for every byte. */
static void few_letters(u8 *page)
{
	size_t letters = 1 + random_length(6), i;

	for (i = 0; i < PAGE; i++)
		page[i] = '0' + draw_below(letters);
}

int main(int argc, char **argv)
{
	static const struct page_kind kinds[] = {
		{ "random", noise },
		{ "periodic", periodic },
		{ "fibonacci", fibonacci },
		{ "thue-morse", thue_morse },
		{ "runs", runs },
		{ "few-letters", few_letters },
		{},
	};

	return generate_pages(argc, argv, kinds);
}
