// SPDX-License-Identifier: GPL-2.0-only
/* The tables of zdense-max: those for single pages, and those for packs. */
#include <err.h>

#include "../../../module/lib/page/mixer/mixer_coder.h"
#include "../../../module/lib/page/pack/step_tables.h"
#include "mixer_fit.h"
#include "page_trial.h"

#define PAGES_PER_STEP 100
#define PACKS_PER_STEP 12
#define PACK_PAGES (ZDENSE_MAX_BLOCK / TRAIN_PAGE_SIZE)

u16 zd_mix_priors[ZD_MIX_PRIORS][ZD_NIBBLES] __aligned(32);
zd_mix_rate_set zd_mix_rates[2 * ZD_MIX_MODELS];
u16 zd_step_priors[ZD_STEP_PRIORS][ZD_NIBBLES] __aligned(32);
zd_mix_rate_set zd_step_rates[2 * ZD_STEP_MODELS];

static void encode_page(const void *blocks, u64 number)
{
	const struct trials *trials = blocks;
	const struct trial *trial = &trials->pages[number % trials->count];

	zd_mixer_coder_encode(trial_block(trial), &trial->plans[trial->best]);
}

void train_page_mixer(const struct corpus *corpus)
{
	const struct mixer_tables tables = { zd_mix_priors, ZD_MIX_PRIORS,
					     zd_mix_rates, 2 * ZD_MIX_MODELS,
					     0 };
	struct trials trials = fit_rans_tables(corpus);

	fit_mixer(&tables, PAGES_PER_STEP, encode_page, &trials);
}

/* A pack starts at any page. One in four is short, so that the priors suit those too. */
static void encode_pack(const void *blocks, u64 number)
{
	static u8 coded[2 * ZDENSE_MAX_BLOCK], work[1 << 20];
	size_t pages = number % 4 ? PACK_PAGES : 4, all = 0, room, i;
	const struct corpus *corpus = blocks;
	const struct program *program;

	for (i = 0; i < corpus->count; i++)
		all += corpus->programs[i].pages;
	number %= all;
	for (program = corpus->programs; number >= program->pages; program++)
		number -= program->pages;
	pages = min_t(size_t, pages, program->pages - number);
	room = sizeof(coded);
	if (pages > 1 &&
	    zdense_compress(&zd_zdense_max_codec,
			    program->bytes + number * TRAIN_PAGE_SIZE,
			    pages * TRAIN_PAGE_SIZE, coded, &room, work,
			    sizeof(work)))
		errx(1, "cannot compress a pack");
}

void train_pack_mixer(const struct corpus *corpus)
{
	const struct mixer_tables tables = { zd_step_priors, ZD_STEP_PRIORS,
					     zd_step_rates, 2 * ZD_STEP_MODELS,
					     ZD_STEP_MOST_TOTAL };

	load_released_tables();
	fit_mixer(&tables, PACKS_PER_STEP, encode_pack, corpus);
}
