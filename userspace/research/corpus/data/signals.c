// SPDX-License-Identifier: GPL-2.0-only
/* Arrays of samples: sound, a model's weights, and smooth series. */
#include "kinds.h"
#include "writer.h"

#define PARTIALS 6

/* A sum of sines, whose peak is at most about 1, and low-pass noise. */
struct signal {
	double frequency[PARTIALS];
	double amplitude[PARTIALS];
	double phase[PARTIALS];
	double noise;
	double drift;
};

static struct signal draw_signal(double shortest_period, double longest_period,
				 double noise)
{
	double fundamental =
		2 * M_PI / draw_magnitude(shortest_period, longest_period);
	struct signal signal = { .noise = noise };

	for (int i = 0; i < PARTIALS; i++) {
		signal.frequency[i] =
			fundamental * (1 + i + 0.1 * draw_uniform());
		signal.amplitude[i] = 0.4 * draw_uniform() / (1 + i);
		signal.phase[i] = 2 * M_PI * draw_uniform();
	}
	return signal;
}

static double next_sample(struct signal *signal)
{
	double sum = 0;

	for (int i = 0; i < PARTIALS; i++) {
		signal->phase[i] += signal->frequency[i];
		sum += signal->amplitude[i] * sin(signal->phase[i]);
	}
	signal->drift = 0.9 * signal->drift + signal->noise * draw_gaussian();
	return sum + signal->drift;
}

enum sound_format {
	INTEGERS,
	FLOATS,
	FLOATS_FROM_INTEGERS
};

/* Mono or stereo, quiet or loud. Two channels have most of their sound in common. */
static void put_sound(u8 *page, enum sound_format format)
{
	struct signal middle =
		draw_signal(30, 600, draw_magnitude(0.0005, 0.03));
	struct signal side = draw_signal(30, 600, middle.noise);
	double gain = draw_magnitude(0.01, 1),
	       width = one_in(4) ? 0 : draw_magnitude(0.02, 0.5);
	int channels = one_in(3) ? 1 : 2;
	struct writer writer = { .page = page };

	while (has_room(&writer)) {
		double common = next_sample(&middle),
		       apart = width * next_sample(&side);

		for (int i = 0; i < channels; i++) {
			double level =
				gain * (i ? common - apart : common + apart);
			long integer =
				clamp(lround(level * 0x8000), -0x8000, 0x7fff);

			if (format == INTEGERS)
				put_integer(&writer, integer, 2);
			else
				put_real(&writer,
					 format == FLOATS ? level :
							    integer * 0x1p-15,
					 4);
		}
	}
}

void integer_audio(u8 *page)
{
	put_sound(page, INTEGERS);
}

void float_audio(u8 *page)
{
	put_sound(page, one_in(2) ? FLOATS : FLOATS_FROM_INTEGERS);
}

/* A sign, an exponent and a fraction in 16 bits. @value must be in range. */
static u16 to_short_float(double value, int fraction_bits)
{
	int bias = (1 << (14 - fraction_bits)) - 1;
	int exponent = max(value ? ilogb(value) : -bias, 1 - bias);
	long significand = lround(ldexp(fabs(value), fraction_bits - exponent));

	/* The significand's leading 1, which a subnormal lacks, adds to the exponent. */
	return (value < 0) << 15 |
	       (((exponent + bias - 1) << fraction_bits) + significand);
}

enum precision {
	BFLOAT16,
	HALF,
	SINGLE,
	DOUBLE
};

static void put_number(struct writer *writer, double value,
		       enum precision precision)
{
	if (precision == BFLOAT16 || precision == HALF)
		put_integer(writer,
			    to_short_float(value, precision == HALF ? 10 : 7),
			    2);
	else
		put_real(writer, value, precision == SINGLE ? 4 : 8);
}

/* Independent draws from a normal distribution around 0. */
static void weights(u8 *page, enum precision precision)
{
	double deviation = draw_magnitude(0.005, 1);
	struct writer writer = { .page = page };

	while (has_room(&writer))
		put_number(&writer, deviation * draw_gaussian(), precision);
}

/* A slow wave, around 0 or far from it, with a little noise or none. */
static void series(u8 *page, enum precision precision)
{
	struct signal signal = draw_signal(
		300, 20000, one_in(3) ? 0 : draw_magnitude(1e-6, 1e-2));
	double scale = draw_magnitude(0.1, 1000),
	       level = one_in(3) ? 0 : draw_magnitude(1, 20);
	struct writer writer = { .page = page };

	while (has_room(&writer))
		put_number(&writer, scale * (level + next_sample(&signal)),
			   precision);
}

#define KINDS_OF(name, precision)         \
	void name##_weights(u8 *page)     \
	{                                 \
		weights(page, precision); \
	}                                 \
	void name##_series(u8 *page)      \
	{                                 \
		series(page, precision);  \
	}

KINDS_OF(bfloat16, BFLOAT16)
KINDS_OF(half, HALF)
KINDS_OF(float, SINGLE)
KINDS_OF(double, DOUBLE)
