// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes seeded pages of what fills memory besides heaps to standard output. Each
 * page draws its own parameters, and starts anywhere in its data.
 */
#include "data/kinds.h"

int main(int argc, char **argv)
{
	static const struct page_kind kinds[] = {
		{ "rows-le", little_endian_rows },
		{ "rows-be", big_endian_rows },
		{ "spreadsheet", spreadsheet },
		{ "rgb", rgb_picture },
		{ "rgba", rgba_picture },
		{ "audio-16", integer_audio },
		{ "audio-float", float_audio },
		{ "bfloat16-weights", bfloat16_weights },
		{ "half-weights", half_weights },
		{ "float-weights", float_weights },
		{ "double-weights", double_weights },
		{ "bfloat16-series", bfloat16_series },
		{ "half-series", half_series },
		{ "float-series", float_series },
		{ "double-series", double_series },
		{ "utf-16", utf16_text },
		{ "utf-32", utf32_text },
		{ "json", json_records },
		{ "base64", base64_text },
		{ "hex", hex_text },
		{ "alphabets", small_alphabet },
		{},
	};

	return generate_pages(argc, argv, kinds);
}
