// SPDX-License-Identifier: GPL-2.0-only
/* Counts each class over a segment, and fits a table to it if that saves enough. */
#include "../../common/log2.h"
#include "../rans/numbers.h"
#include "fitted.h"

/* One symbol in so many is priced. A prime does not keep to one column of records. */
#define SAMPLE_STEP 7

/* Rough prices in bits: a table with a decoder's time, and each symbol that occurs. */
#define TABLE_PRICE 500
#define SYMBOL_PRICE 3

static u32 alphabet_of(u32 which)
{
	return which < ZD_MASK_CLASSES || (which >= ZD_NUMBER_CLASSES &&
					   which < ZD_LITERAL_CLASS) ?
		       ZD_NUMBER_SYMBOLS :
		       256;
}

void zd_fitted_reset(struct zd_fitted *fitted)
{
	u32 which;

	memset(fitted->prices, 0, sizeof(fitted->prices));
	for (which = 0; which < ZD_CLASSES; which++)
		memset(fitted->tables[which].counts, 0,
		       sizeof(u32) * alphabet_of(which));
}

/* A digit's class has whether it is its word's first, is its last, and has a base. */
static __always_inline u32 class_of(enum zd_class first, u32 context)
{
	static const u8 digit_classes[32] = {
#define DIGIT_CLASS(n) \
	(ZD_DIGIT_CLASSES + (n) % 4 + 4 * ((n) / 4 % ZD_WORD_BASES != 0))
		ZD_16_FROM(DIGIT_CLASS, 0), ZD_16_FROM(DIGIT_CLASS, 16)
	};

	if (first == ZD_DIGIT_CLASSES)
		return digit_classes[context / ZD_FIRST_DIGIT];
	if (first == ZD_NUMBER_CLASSES)
		return first + min_t(u32, context, ZD_OFFSET_CONTEXTS);
	return first;
}

static __always_inline void count_symbols(struct zd_fitted *fitted,
					  enum zd_class first,
					  const u8 *contexts, const u8 *symbols,
					  size_t count)
{
	size_t i;

#pragma GCC unroll 2
	for (i = 0; i < count; i++)
		fitted->tables[class_of(first, contexts[i])]
			.counts[symbols[i]]++;
}

void zd_fitted_count(struct zd_fitted *fitted, enum zd_class first, u32 map,
		     const u8 *contexts, const u8 *symbols, u32 count)
{
	const u8 *table_of = zd_table_of[map];
	size_t i;

	if (first == ZD_DIGIT_CLASSES)
		count_symbols(fitted, ZD_DIGIT_CLASSES, contexts, symbols,
			      count);
	else if (first == ZD_NUMBER_CLASSES)
		count_symbols(fitted, ZD_NUMBER_CLASSES, contexts, symbols,
			      count);
	else
		for (i = 0; i < count; i++)
			fitted->tables[first].counts[symbols[i]]++;

	for (i = SAMPLE_STEP / 2; i < count; i += SAMPLE_STEP)
		fitted->prices[class_of(first, contexts[i])] +=
			SAMPLE_STEP *
			((ZD_RANS_BITS << 8) -
			 zd_log2_256(zd_byte_tables[table_of[contexts[i]]]
					     .slots[symbols[i]]
					     .count));
}

void zd_fitted_choose(struct zd_fitted *fitted)
{
	u32 which, symbol;

	fitted->classes = 0;
	fitted->digits_mapped = 0;
	for (which = 0; which < ZD_CLASSES; which++) {
		struct zd_own_table *own = &fitted->tables[which];
		u32 price = TABLE_PRICE << 8, total = 0;

		if (fitted->prices[which] < 2 * price)
			continue;
		for (symbol = 0; symbol < alphabet_of(which); symbol++) {
			u32 count = own->counts[symbol];

			total += count;
			price += zd_only_if(count, SYMBOL_PRICE << 8) -
				 count * zd_log2_256(count + !count);
		}
		if (price + total * zd_log2_256(total) >= fitted->prices[which])
			continue;
		zd_own_table_fit(own, alphabet_of(which), total);
		fitted->classes |= BIT(which);
	}
}

void zd_fitted_put(struct zd_x4_encoder *rans, struct zd_fitted *fitted)
{
	u32 which = ZD_CLASSES;

	while (which--)
		if (fitted->classes & BIT(which))
			zd_put_own_table(rans, &fitted->tables[which],
					 alphabet_of(which));
	zd_x4_put_field(rans, fitted->classes, ZD_CLASSES);
}

bool zd_fitted_take(struct zd_x4_decoder *rans, struct zd_fitted *fitted)
{
	u32 which;

	fitted->classes = zd_x4_take_field(rans, ZD_CLASSES);
	fitted->digits_mapped = 0;
	for (which = 0; which < ZD_CLASSES; which++)
		if (fitted->classes & BIT(which) &&
		    !zd_take_own_table(rans, &fitted->tables[which],
				       alphabet_of(which)))
			return false;
	return true;
}

static __always_inline void list_tables(const struct zd_byte_table **by_context,
					u32 contexts,
					const struct zd_fitted *fitted,
					enum zd_class first, u32 map)
{
	u32 context;

	for (context = 0; context < contexts; context++) {
		u32 which = class_of(first, context);

		by_context[context] =
			fitted->classes & BIT(which) ?
				&fitted->tables[which].table :
				&zd_byte_tables[zd_table_of[map][context]];
	}
}

struct zd_byte_map zd_fitted_map(struct zd_fitted *fitted, enum zd_class first,
				 u32 map)
{
	u32 is_64 = map - ZD_DIGIT_MAPS, classes = fitted->classes >> first;

	if (first == ZD_DIGIT_CLASSES &&
	    classes % BIT(ZD_TOKEN_CLASS - first)) {
		if (!(fitted->digits_mapped & BIT(is_64)))
			list_tables(fitted->digits[is_64], 256, fitted,
				    ZD_DIGIT_CLASSES, map);
		fitted->digits_mapped |= BIT(is_64);
		return (struct zd_byte_map){ .by_context =
						     fitted->digits[is_64] };
	}
	if (first == ZD_NUMBER_CLASSES &&
	    classes % BIT(ZD_LITERAL_CLASS - first)) {
		list_tables(fitted->numbers, ARRAY_SIZE(fitted->numbers),
			    fitted, ZD_NUMBER_CLASSES, map);
		return (struct zd_byte_map){ .by_context = fitted->numbers };
	}
	if (classes & 1)
		return zd_own_map(&fitted->tables[first]);
	return zd_cached_pool_map(map);
}
