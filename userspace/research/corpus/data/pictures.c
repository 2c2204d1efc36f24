// SPDX-License-Identifier: GPL-2.0-only
/*
 * Pictures of 64 to 2000 pixels a row, with a byte for each channel. Objects lie
 * side by side, each with a colour of its own, and their edges move a little from
 * row to row. A photograph has shading, texture and noise; a drawing is flat, with
 * some gradients.
 */
#include "kinds.h"
#include "writer.h"

#define COLOURS 3
#define MAX_WIDTH 2000
#define MIN_OBJECT 4

struct object {
	int end;
	double colour[COLOURS];
	double slope;
	double texture;
	u8 alpha;
};

struct picture {
	int width;
	double noise;
	int count;
	struct object objects[MAX_WIDTH / MIN_OBJECT + 1];
};

static void draw_object(struct object *object, bool is_photograph,
			bool is_opaque)
{
	double brightness = 30 + 190 * draw_uniform();

	for (int i = 0; i < COLOURS; i++)
		object->colour[i] = brightness + 25 * draw_gaussian();
	object->slope = is_photograph || one_in(4) ? 0.3 * draw_gaussian() : 0;
	object->texture = is_photograph ? draw_magnitude(0.3, 8) : 0;
	object->alpha = is_opaque || one_in(2) ? U8_MAX : draw_below(U8_MAX);
}

static void draw_picture(struct picture *picture)
{
	bool is_photograph = !one_in(3), is_opaque = !one_in(4);

	picture->width = draw_magnitude(64, MAX_WIDTH);
	picture->noise = is_photograph ? draw_magnitude(0.2, 3) : 0;
	picture->count = 0;
	for (int x = 0; x < picture->width;) {
		struct object *object = &picture->objects[picture->count++];

		x += draw_magnitude(MIN_OBJECT, picture->width / 2);
		object->end = x;
		draw_object(object, is_photograph, is_opaque);
	}
}

static void put_row(struct writer *writer, struct picture *picture,
		    bool has_alpha)
{
	struct object *object = picture->objects,
		      *last = object + picture->count - 1;
	double texture = 0;

	for (int x = 0; x < picture->width; x++) {
		double light;

		for (; x >= object->end && object < last; object++)
			object->end += draw_within(1);
		/* Texture is in the brightness, and neighbours share most of it. */
		texture = object->texture ?
				  0.8 * texture +
					  object->texture * draw_gaussian() :
				  0;
		light = texture + object->slope * (x - object->end);
		for (int i = 0; i < COLOURS; i++) {
			double noise = picture->noise * draw_gaussian();

			put_byte(writer, clamp(lround(object->colour[i] +
						      light + noise),
					       0, U8_MAX));
		}
		if (has_alpha)
			put_byte(writer, object->alpha);
	}
}

static void put_picture(u8 *page, bool has_alpha)
{
	struct writer writer = { .page = page };
	struct picture picture;

	draw_picture(&picture);
	/* A page may start inside a pixel of three bytes, but not one of four. */
	writer.position = has_alpha ? -4 * draw_below(picture.width) :
				      -draw_below(COLOURS * picture.width);
	while (has_room(&writer))
		put_row(&writer, &picture, has_alpha);
}

void rgb_picture(u8 *page)
{
	put_picture(page, false);
}

void rgba_picture(u8 *page)
{
	put_picture(page, true);
}
