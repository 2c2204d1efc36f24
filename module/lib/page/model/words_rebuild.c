// SPDX-License-Identifier: GPL-2.0-only
/* The scalar instances of the template, and the choice of instance. */
#include "words_rebuild_template.h"

static noinline void list_words(struct zd_words *words)
{
	list_words_template(words);
}

static noinline void add_differences(const struct zd_words *words)
{
	rebuild_template(words);
}

void zd_words_list(struct zd_words *words, bool vector)
{
	ZD_DISPATCH(vector, list_words, words);
}

/* Turn each reference into a distance in words, less 1. */
static bool resolve_references(struct zd_words *words)
{
	const u16 *referrers = words->referrers;
	size_t count = words->reference_count, i;
	const long earlier = words->earlier_novel;
	const s16 *novel_pos = words->novel_pos;
	u16 *references = words->references;

	for (i = 0; i < count; i++) {
		long novel = referrers[i], between = references[i];

		if (between >= novel + earlier)
			return false;
		references[i] =
			novel_pos[novel] - novel_pos[novel - 1 - between] - 1;
	}
	references[-1] = words->in_pack ? words->distance - 1 : 0;
	words->distance = references[(long)count - 1] + 1;
	/* Vector code loads 16 past the last. */
	memset(references + count, 0, 16 * sizeof(*references));
	return true;
}

bool zd_words_rebuild(struct zd_words *words, bool vector)
{
	if (!resolve_references(words))
		return false;
	ZD_DISPATCH(vector, add_differences, words);
	return true;
}
