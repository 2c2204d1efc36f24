// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes seeded pages of little-endian integer arrays to standard output. Each
 * page draws its own parameters, so that no single setting suits them all.
 */
#include "generator.h"

/* Uniform over 16 to 4096 values, from zero or from a base up to 10^9. */
static void small_range(u8 *page)
{
	u32 range = draw_magnitude(16, 4096);
	u32 base = draw_below(4) ? draw_magnitude(100, 1e9) : 0;

	for (int i = 0; i < PAGE / 4; i++)
		put_unaligned_le32(base + draw_below(range), page + 4 * i);
}

/* A walk with steps of up to 2 to 64, which may start near zero and cross it. */
static void readings(u8 *page)
{
	s64 step = draw_magnitude(2, 64),
	    value = draw_within(draw_magnitude(100, 1e6));

	for (int i = 0; i < PAGE / 4; i++) {
		value += draw_within(step);
		put_unaligned_le32(value, page + 4 * i);
	}
}

/* A tone and its third harmonic, under Gaussian noise. */
static void waveform(u8 *page)
{
	double amplitude = draw_magnitude(500, 24000),
	       period = draw_magnitude(50, 2000);
	double noise = draw_magnitude(2, 64), harmonic = draw_uniform() / 4;
	double phase = 2 * M_PI * draw_uniform();

	for (int i = 0; i < PAGE / 2; i++) {
		double angle = phase + 2 * M_PI * i / period;
		double tone = sin(angle) + harmonic * sin(3 * angle);

		put_unaligned_le16(
			lround(amplitude * tone + noise * draw_gaussian()),
			page + 2 * i);
	}
}

/* Milli-, micro- or nanoseconds since 1970: a jittery clock, or arrivals. */
static void timestamps(u8 *page)
{
	u64 per_second = lround(pow(1000, 1 + draw_below(3)));
	u64 now = 1600000000 * per_second + draw_below(200000000 * per_second);
	double interval = per_second * draw_magnitude(1e-5, 1e-2) +
			  draw_magnitude(5, 1e3);
	s64 jitter = 1 + interval * draw_magnitude(0.001, 0.2);
	int arrivals = one_in(3);

	for (int i = 0; i < PAGE / 8; i++) {
		now += arrivals ? llround(-interval * log(1 - draw_uniform())) :
				  llround(interval) + draw_within(jitter);
		put_unaligned_le64(now, page + 8 * i);
	}
}

int main(int argc, char **argv)
{
	static const struct page_kind kinds[] = {
		{ "small-range", small_range },
		{ "readings", readings },
		{ "waveform", waveform },
		{ "timestamps", timestamps },
		{},
	};

	return generate_pages(argc, argv, kinds);
}
