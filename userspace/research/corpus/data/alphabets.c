// SPDX-License-Identifier: GPL-2.0-only
/* Few different bytes, in an order that has little or nothing to match. */
#include "kinds.h"
#include "writer.h"

/* Lines of @line_len letters, or one long line if that is 0. */
static void put_lines(u8 *page, const u8 *letters, size_t line_len)
{
	struct writer writer = { .page = page };
	size_t column = line_len ? draw_below(line_len) : 0;

	while (has_room(&writer)) {
		put_byte(&writer, *letters++);
		if (++column == line_len) {
			put_byte(&writer, '\n');
			column = 0;
		}
	}
}

/*
 * Spell binary data with a letter for each @bits bits. Most such data is
 * compressed or encrypted, and the rest is records or text.
 */
static void encode(u8 *page, const char *alphabet, int bits, size_t line_len)
{
	u8 data[PAGE], letters[PAGE];

	if (!one_in(3))
		draw_bytes(data, PAGE);
	else if (one_in(2))
		little_endian_rows(data);
	else
		json_records(data);
	for (int i = 0; i < PAGE; i++) {
		const u8 *pair = data + i * bits / 8;
		int shift = 16 - bits - i * bits % 8;

		letters[i] = alphabet[(pair[0] << 8 | pair[1]) >> shift &
				      (BIT(bits) - 1)];
	}
	put_lines(page, letters, line_len);
}

void base64_text(u8 *page)
{
	static const size_t line_lens[] = { 0, 0, 64, 76 };

	encode(page,
	       "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
	       6, DRAW_FROM(line_lens));
}

void hex_text(u8 *page)
{
	static const size_t line_lens[] = { 0, 0, 32, 40, 64 };
	const char *alphabet = one_in(4) ? "0123456789ABCDEF" :
					   "0123456789abcdef";

	encode(page, alphabet, 4, DRAW_FROM(line_lens));
}

/* Bases, amino acids, digits, or small codes as bytes; evenly spread or not. */
void small_alphabet(u8 *page)
{
	static const char *const alphabets[] = {
		"ACGT", "LAGVESIKRDTPNQFYMHCW", "0123456789", "01", NULL, NULL
	};
	const char *alphabet = DRAW_FROM(alphabets);
	size_t size = alphabet ? strlen(alphabet) : draw_magnitude(2, 33);
	bool is_even = one_in(2);
	u8 letters[PAGE];

	for (int i = 0; i < PAGE; i++) {
		size_t code = is_even ? draw_below(size) :
					draw_magnitude(1, size + 1) - 1;

		letters[i] = alphabet ? alphabet[code] : code;
	}
	put_lines(page, letters, alphabet && one_in(2) ? 60 : 0);
}
