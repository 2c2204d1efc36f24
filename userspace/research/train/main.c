// SPDX-License-Identifier: GPL-2.0-only
/* Trains new tables: train DIR[:DIR]... OUTPUT [MODEL...] */
#include <err.h>
#include <stdlib.h>

#include "table_file.h"
#include "train.h"

/**
 * struct model - what makes one table file
 * @name: its name on the command line
 * @train: fits the library's arrays to the corpus
 * @file: prints them
 */
struct model {
	const char *name;
	void (*train)(const struct corpus *corpus);
	const struct table_file *file;
};

static const struct model models[] = {
	{ "bwt_rans", train_bwt_rans, &rank_tables },
	{ "rans", train_page_rans, &rans_tables },
	{ "classifier", train_page_classifier, &classifier_tables },
	{ "huffman", train_page_fast, &huffman_tables },
	{ "fast_classifier", train_fast_classifier, &fast_classifier_tables },
	{ "mixer", train_page_mixer, &mixer_tables },
	{ "steps", train_pack_blender, &step_tables },
};

static const struct model *find_model(const char *name)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(models); i++)
		if (!strcmp(models[i].name, name))
			return &models[i];
	errx(2, "there is no model named %s", name);
}

static void retrain(const struct model *model, const struct corpus *corpus,
		    const char *directory)
{
	model->train(corpus);
	write_table_file(model->file, directory);
}

int main(int argc, char **argv)
{
	struct corpus corpus;
	int i;

	if (argc < 3)
		errx(2, "usage: train DIR[:DIR]... OUTPUT [MODEL...]");
	for (i = 3; i < argc; i++)
		find_model(argv[i]);

	corpus_load(&corpus, argv[1]);
	for (i = 3; i < argc; i++)
		retrain(find_model(argv[i]), &corpus, argv[2]);
	/* The last is for packs, and needs another corpus. */
	for (i = 0; argc == 3 && i < ARRAY_SIZE(models) - 1; i++)
		retrain(&models[i], &corpus, argv[2]);
	corpus_free(&corpus);
	return 0;
}
