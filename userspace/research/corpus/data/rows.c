// SPDX-License-Identifier: GPL-2.0-only
/* Records without padding, as files, databases and networks hold them. */
#include "kinds.h"
#include "writer.h"

#define MAX_ROW 96

enum field_type {
	CONSTANT,
	COUNTER,
	SMALL,
	WALK,
	FLAG,
	RANDOM,
	REAL,
	LETTERS
};

/**
 * struct field - a column of the rows
 * @type: how its values go
 * @width: its bytes
 * @value: the last value
 * @scale: the step, the range or the rarity, as @type has one
 */
struct field {
	enum field_type type;
	int width;
	u64 value;
	u64 scale;
};

static struct field draw_field(int room)
{
	static const enum field_type types[] = {
		CONSTANT, CONSTANT, COUNTER, COUNTER, SMALL, SMALL,  SMALL,
		WALK,	  WALK,	    FLAG,    RANDOM,  REAL,  LETTERS
	};
	static const int widths[] = { 1, 1, 1, 2, 2, 2, 3, 4, 4, 4, 8 };
	struct field field = { .type = DRAW_FROM(types) };

	field.width = min(DRAW_FROM(widths), room);
	if (field.type == LETTERS)
		field.width = min_t(int, 3 + draw_below(14), room);
	if (field.type == REAL && field.width != 4 && field.width != 8)
		field.type = WALK;
	field.value = draw_magnitude(1, 0x1p40);
	field.scale =
		field.type == COUNTER && one_in(2) ? 1 : draw_magnitude(2, 300);
	return field;
}

/* A name of any length, padded with spaces or zeros. */
static void put_letters(struct writer *writer, const struct field *field)
{
	int len = 1 + draw_below(field->width);
	u8 padding = field->value % 2 ? ' ' : 0;

	for (int i = 0; i < field->width; i++)
		put_byte(writer,
			 i < len ? 'A' + draw_below(2 + field->scale % 25) :
				   padding);
}

static u64 next_integer(struct field *field)
{
	switch (field->type) {
	case COUNTER:
		return field->value += field->scale;
	case SMALL:
		return draw_below(field->scale);
	case WALK:
		return field->value += draw_within(field->scale);
	case FLAG:
		return one_in(field->scale);
	case RANDOM:
		return draw_below(U64_MAX);
	default:
		return field->value;
	}
}

static void put_field(struct writer *writer, struct field *field)
{
	if (field->type == LETTERS)
		put_letters(writer, field);
	else if (field->type == REAL)
		put_real(writer,
			 field->scale + draw_below(100 * field->scale) / 100.0,
			 field->width);
	else
		put_integer(writer, next_integer(field), field->width);
}

/* Rows of 3 to 95 bytes. One field always counts. */
static void rows(u8 *page, bool big_endian)
{
	int len = draw_magnitude(3, MAX_ROW), count = 0;
	struct writer writer = { page, -(long)draw_below(len), big_endian };
	struct field fields[MAX_ROW];

	for (int room = len; room; room -= fields[count++].width)
		fields[count] = draw_field(room);
	fields[draw_below(count)].type = COUNTER;
	while (has_room(&writer))
		for (int i = 0; i < count; i++)
			put_field(&writer, &fields[i]);
}

void little_endian_rows(u8 *page)
{
	rows(page, false);
}

void big_endian_rows(u8 *page)
{
	rows(page, true);
}

enum cell_type {
	BLANK_CELL,
	INTEGER_CELL,
	AMOUNT_CELL,
	STRING_CELL,
	CELL_TYPES
};

struct column {
	enum cell_type type;
	u32 style;
	u64 range;
};

/* A record: its type, its length, the row, the column, a style and the value. */
static void put_cell(struct writer *writer, const struct column *column,
		     u32 row, u32 number, int style_width)
{
	static const int value_widths[CELL_TYPES] = { 0, 2, 8, 4 };
	enum cell_type type = one_in(30) ? BLANK_CELL : column->type;
	u64 value = draw_magnitude(1, column->range) - 1;

	put_integer(writer, 0x201 + type, 2);
	put_integer(writer, 4 + style_width + value_widths[type], 2);
	put_integer(writer, row, 2);
	put_integer(writer, number, 2);
	put_integer(writer, column->style, style_width);
	if (type == AMOUNT_CELL)
		put_real(writer, value / (column->style % 2 ? 100.0 : 1),
			 value_widths[type]);
	else
		put_integer(writer, value, value_widths[type]);
}

/* Cells row by row, in records of 10 to 19 bytes. Most columns are of one type. */
void spreadsheet(u8 *page)
{
	struct writer writer = { .page = page,
				 .position = -(long)draw_below(500) };
	enum cell_type usual =
		INTEGER_CELL + draw_below(CELL_TYPES - INTEGER_CELL);
	u32 count = draw_magnitude(3, 40), row = draw_below(20000);
	int style_width = 2 + draw_below(2);
	struct column columns[40];

	for (u32 i = 0; i < count; i++) {
		columns[i].type = one_in(4) ? draw_below(CELL_TYPES) : usual;
		columns[i].style = 15 + draw_below(4);
		columns[i].range = draw_magnitude(4, 60000);
	}
	for (; has_room(&writer); row++)
		for (u32 i = 0; i < count; i++)
			put_cell(&writer, &columns[i], row, i, style_width);
}
