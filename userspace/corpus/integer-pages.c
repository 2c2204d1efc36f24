// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes seeded pages of little-endian integer arrays to standard output. Each
 * page draws its own parameters, so that no single setting suits them all.
 */
#include <math.h>

#include <zdense_shim.h>

#include "../tool/args.h"
#include "../tool/message.h"
#include "random.h"

#define PAGE 4096

static uint64_t seed;

static double uniform(void)
{
	return (random_next(&seed) >> 11) * 0x1p-53;
}

/* Every order of magnitude in the range is as likely as any other. */
static double magnitude(double low, double high)
{
	return low * pow(high / low, uniform());
}

static int64_t within(int64_t reach)
{
	return (int64_t)random_below(&seed, 2 * reach + 1) - reach;
}

static double gaussian(void)
{
	double radius = sqrt(-2 * log(1 - uniform()));

	return radius * cos(2 * M_PI * uniform());
}

static void put(uint64_t value, int bytes)
{
	for (int i = 0; i < bytes; i++)
		putchar(value >> 8 * i & 0xff);
}

/* Uniform over 16 to 4096 values, from zero or from a base up to 10^9. */
static void small_range(void)
{
	uint32_t range = magnitude(16, 4096);
	uint32_t base = random_below(&seed, 4) ? magnitude(100, 1e9) : 0;

	for (int i = 0; i < PAGE / 4; i++)
		put(base + random_below(&seed, range), 4);
}

/* A walk with steps of up to 2 to 64, which may start near zero and cross it. */
static void readings(void)
{
	int64_t step = magnitude(2, 64), value = within(magnitude(100, 1e6));

	for (int i = 0; i < PAGE / 4; i++) {
		value += within(step);
		put(value, 4);
	}
}

/* A tone and its third harmonic, under Gaussian noise. */
static void waveform(void)
{
	double amplitude = magnitude(500, 24000), period = magnitude(50, 2000);
	double noise = magnitude(2, 64), harmonic = uniform() / 4;
	double phase = 2 * M_PI * uniform();

	for (int i = 0; i < PAGE / 2; i++) {
		double angle = phase + 2 * M_PI * i / period;
		double tone = sin(angle) + harmonic * sin(3 * angle);

		put(lround(amplitude * tone + noise * gaussian()), 2);
	}
}

/* Milli-, micro- or nanoseconds since 1970: a jittery clock, or arrivals. */
static void timestamps(void)
{
	uint64_t per_second = lround(pow(1000, 1 + random_below(&seed, 3)));
	uint64_t now = 1600000000 * per_second +
		       random_below(&seed, 200000000 * per_second);
	double interval =
		per_second * magnitude(1e-5, 1e-2) + magnitude(5, 1e3);
	int64_t jitter = 1 + interval * magnitude(0.001, 0.2);
	int arrivals = !random_below(&seed, 3);

	for (int i = 0; i < PAGE / 8; i++) {
		now += arrivals ? llround(-interval * log(1 - uniform())) :
				  llround(interval) + within(jitter);
		put(now, 8);
	}
}

int main(int argc, char **argv)
{
	static const struct {
		const char *name;
		void (*write_page)(void);
	} kinds[] = {
		{ "small-range", small_range },
		{ "readings", readings },
		{ "waveform", waveform },
		{ "timestamps", timestamps },
	};

	for (size_t i = 0; argc == 3 && i < ARRAY_SIZE(kinds); i++) {
		if (strcmp(argv[1], kinds[i].name))
			continue;
		seed = i;
		for (long left = parse_number("COUNT", argv[2], 1, 1 << 20);
		     left; left--)
			kinds[i].write_page();
		if (fflush(stdout) || ferror(stdout))
			die("standard output: %m");
		return 0;
	}
	die("usage: integer-pages {small-range|readings|waveform|timestamps} COUNT");
}
