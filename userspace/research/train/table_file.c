// SPDX-License-Identifier: GPL-2.0-only
/* What each table file holds, and how its rows are labelled. */
#include <err.h>
#include <stdlib.h>

#include "../../../module/lib/bwt/rank_model.h"
#include "../../../module/lib/page/choice.h"
#include "../../../module/lib/page/fast/fast_coder.h"
#include "../../../module/lib/page/fast/huffman.h"
#include "../../../module/lib/page/mixer/mixer_tables.h"
#include "../../../module/lib/page/pack/step_tables.h"
#include "../../../module/lib/page/rans/rans_tables.h"
#include "table_file.h"
#include "write_array.h"

static const struct part number_kinds[] = {
	PART(ZD_NUMBER_REPEAT_COUNT), PART(ZD_NUMBER_REPEAT_GAP),
	PART(ZD_NUMBER_REPEAT_LEN),   PART(ZD_NUMBER_REPEAT_DISTANCE),
	PART(ZD_NUMBER_RUN_LENGTH),   {},
};

static const struct part maps[] = {
	PART(ZD_REFERENCE_MAPS), PART(ZD_MASK_MAPS),
	PART(ZD_DIGIT_MAPS),	 PART(ZD_TOKEN_MAPS),
	PART(ZD_NUMBER_MAPS),	 PART(ZD_LITERAL_MAPS),
	PART(ZD_ROOT_MAP),	 {},
};

static const struct part set_types[] = {
	PART(ZD_SET_OF_TOKENS),
	PART(ZD_SET_OF_LITERALS),
	{},
};

static const struct part priors[] = {
	PART(ZD_KIND_PRIORS),	      PART(ZD_REFERENCE_PRIORS),
	PART(ZD_MASK_PRIORS),	      PART(ZD_SHORT_MASK_PRIORS),
	PART(ZD_DIGIT_HIGH_PRIORS),   PART(ZD_DIGIT_LOW_PRIORS),
	PART(ZD_TOKEN_PRIORS),	      PART(ZD_RUN_PRIORS),
	PART(ZD_LITERAL_HIGH_PRIORS), PART(ZD_FIRST_LITERAL_HIGH_PRIORS),
	PART(ZD_LITERAL_LOW_PRIORS),  PART(ZD_FIRST_LITERAL_LOW_PRIORS),
	PART(ZD_OFFSET_PRIORS),	      PART(ZD_LATER_OFFSET_PRIORS),
	PART(ZD_LENGTH_PRIORS),	      {},
};

static const struct part rate_sets[] = {
	PART(2 * ZD_MIX_KIND),	    PART(2 * ZD_MIX_REFERENCE),
	PART(2 * ZD_MIX_MASK),	    PART(2 * ZD_MIX_DIGIT),
	PART(2 * ZD_MIX_TOP_DIGIT), PART(2 * ZD_MIX_TOKEN),
	PART(2 * ZD_MIX_RUN),	    PART(2 * ZD_MIX_FIRST_LITERAL),
	PART(2 * ZD_MIX_LITERAL),   PART(2 * ZD_MIX_OFFSET),
	PART(2 * ZD_MIX_LENGTH),    {},
};

static const struct part step_priors[] = {
	PART(ZD_STEP_KIND_PRIORS),	  PART(ZD_STEP_REPEATED_PRIORS),
	PART(ZD_STEP_COUNT_PRIORS),	  PART(ZD_STEP_REFERENCE_PRIORS),
	PART(ZD_STEP_MASK_PRIORS),	  PART(ZD_STEP_DIGIT_HIGH_PRIORS),
	PART(ZD_STEP_DIGIT_LOW_PRIORS),	  PART(ZD_STEP_TOKEN_PRIORS),
	PART(ZD_STEP_RUN_PRIORS),	  PART(ZD_STEP_FIRST_HIGH_PRIORS),
	PART(ZD_STEP_FIRST_LOW_PRIORS),	  PART(ZD_STEP_LITERAL_HIGH_PRIORS),
	PART(ZD_STEP_LITERAL_LOW_PRIORS), PART(ZD_STEP_OFFSET_PRIORS),
	PART(ZD_STEP_LENGTH_PRIORS),	  {},
};

static void describe(FILE *out, const char *text)
{
	fprintf(out, "\n/* %s */\n", text);
}

static void write_rank_tables(FILE *out)
{
	const struct axis token_set = { ZD_TOKEN_SETS, "set" };
	const struct axis context = { ZD_TOKEN_CONTEXTS, "context" };
	const struct axis literal_set = { ZD_LITERAL_SETS, "set" };
	const struct axis kind = { ZD_NUMBER_KINDS, .parts = number_kinds };
	const char *lookup = "The symbol at the start of each group of slots.";

	describe(out, "Each token's first slot, and then the total.");
	WRITE_ARRAY(out, zd_token_starts,
		    "[][ZD_TOKEN_CONTEXTS][ZD_MTF_TOKENS + 1]", ELEMENT_U16,
		    token_set, context, { ZD_MTF_TOKENS + 1 });
	describe(out, lookup);
	WRITE_ARRAY(out, zd_token_lookup,
		    "[][ZD_TOKEN_CONTEXTS][1 << ZD_TOKEN_LOOKUP_BITS]",
		    ELEMENT_U8, token_set, context,
		    { 1 << ZD_TOKEN_LOOKUP_BITS });
	describe(out, "Each literal's first slot, and then the total.");
	WRITE_ARRAY(out, zd_literal_starts, "[][256 + 1]", ELEMENT_U16,
		    literal_set, { 256 + 1 });
	describe(out, lookup);
	WRITE_ARRAY(out, zd_literal_lookup, "[][1 << ZD_LITERAL_LOOKUP_BITS]",
		    ELEMENT_U8, literal_set, { 1 << ZD_LITERAL_LOOKUP_BITS });
	describe(
		out,
		"The first slot of each symbol of a number, and then the total.");
	WRITE_ARRAY(out, zd_number_starts, "[][ZD_BWT_NUMBER_SYMBOLS + 1]",
		    ELEMENT_U16, kind, { ZD_BWT_NUMBER_SYMBOLS + 1 });
	describe(out, lookup);
	WRITE_ARRAY(out, zd_number_lookup, "[][1 << ZD_NUMBER_LOOKUP_BITS]",
		    ELEMENT_U8, kind, { 1 << ZD_NUMBER_LOOKUP_BITS });
}

static void write_pool(FILE *out)
{
	u32 i, s;

	fputs("const struct zd_byte_table zd_byte_tables[ZD_BYTE_TABLES] __aligned(64) = {\n",
	      out);
	for (i = 0; i < ZD_BYTE_TABLES; i++) {
		const struct zd_byte_table *table = &zd_byte_tables[i];

		fprintf(out,
			"\t{ { /* table %u: each byte's start and count */", i);
		for (s = 0; s < 256; s++)
			fprintf(out, "%s{ %u, %u },", s % 5 ? " " : "\n\t\t",
				table->slots[s].start, table->slots[s].count);
		fprintf(out, "\n\t}, { /* table %u: the look-up */\n", i);
		write_elements(out, table->lookup, ELEMENT_U8, ZD_LOOKUP_SIZE,
			       2);
		fputs("\t} },\n", out);
	}
	fputs("};\n", out);
}

static void write_rans_tables(FILE *out)
{
	const struct axis map = { ZD_MAPS, .parts = maps };

	describe(
		out,
		"Each kind's start. A context is 16 * the kind above + the kind before.");
	WRITE_ARRAY(out, zd_kind_starts,
		    "[2][ZD_KIND_CONTEXTS][ZD_WORD_KINDS] __aligned(64)",
		    ELEMENT_U16, { 2, "width / 8 is" },
		    { ZD_KIND_CONTEXTS, "context" }, { ZD_WORD_KINDS });
	describe(out, "The table of each context.");
	WRITE_ARRAY(out, zd_table_of, "[ZD_MAPS][256] __aligned(64)",
		    ELEMENT_U8, map, { 256 });
	describe(out, "The pool.");
	write_pool(out);
	describe(
		out,
		"A little-endian bit mask of the tables that are worth prefetching.");
	WRITE_ARRAY(out, zd_hot_tables, "[ZD_MAPS][8]", ELEMENT_U8, map, { 8 });
	describe(out, "A symbol's price in each set, in 16ths of a bit.");
	WRITE_ARRAY(out, zd_set_prices, "[ZD_SET_TYPES][256][ZD_SETS]",
		    ELEMENT_U8, { ZD_SET_TYPES, .parts = set_types },
		    { 256, "symbol" }, { ZD_SETS });
}

static void write_classifier(FILE *out, const char *name,
			     const struct zd_classifier *classifier)
{
	describe(out, "The weights, in 256ths.");
	fprintf(out, "const struct zd_classifier %s = {\n", name);
	fprintf(out, "\t.classes = %u,\n\t.hidden = {\n", classifier->classes);
	WRITE_ROWS(out, classifier->hidden, ELEMENT_S16, 2,
		   { ZD_HIDDEN_UNITS, "hidden unit" }, { ZD_FEATURES });
	fputs("\t},\n\t.output = {\n", out);
	WRITE_ROWS(out, classifier->output, ELEMENT_S16, 2,
		   { classifier->classes, "class" }, { ZD_HIDDEN_UNITS });
	fputs("\t},\n};\n", out);
}

static void write_classifier_tables(FILE *out)
{
	write_classifier(out, "zd_rans_classifier", &zd_rans_classifier);
}

static void write_fast_classifier_tables(FILE *out)
{
	write_classifier(out, "zd_fast_classifier", &zd_fast_classifier);
}

static void write_member(FILE *out, const char *name, const u16 *values,
			 size_t count)
{
	fprintf(out, "\t.%s = {\n", name);
	write_elements(out, values, ELEMENT_U16, count, 2);
	fputs("\t},\n", out);
}

static void write_huffman_tables(FILE *out)
{
	describe(
		out,
		"A look-up and the code words of each code. The header explains both.");
	fputs("const struct zd_huffman_tables zd_huffman_tables __aligned(64) = {\n",
	      out);
#define WRITE_CODE(name, symbols, bits)                                     \
	write_member(out, #name "_lookup", zd_huffman_tables.name##_lookup, \
		     BIT(bits));                                            \
	write_member(out, #name "_words", zd_huffman_tables.name##_words,   \
		     symbols);
	ZD_HUFFMAN_CODES(WRITE_CODE)
	fputs("};\n", out);
}

static void write_mixer_tables(FILE *out)
{
	describe(out, "A CDF in each row. The header says what picks a row.");
	WRITE_ARRAY(out, zd_mix_priors,
		    "[ZD_MIX_PRIORS][ZD_NIBBLES] __aligned(64)", ELEMENT_U16,
		    { ZD_MIX_PRIORS, .parts = priors }, { ZD_NIBBLES });
	describe(
		out,
		"Keep and gain. Input 0 is the direct CDF, and the others are hashed.");
	WRITE_ARRAY(
		out, zd_mix_rates,
		"[2 * ZD_MIX_MODELS][ZD_LIKELIHOODS][ZD_MIX_INPUTS][2] __aligned(64)",
		ELEMENT_U16, { 2 * ZD_MIX_MODELS, .parts = rate_sets },
		{ ZD_LIKELIHOODS, "likelihood" }, { ZD_MIX_INPUTS, "input" },
		{ 2 });
}

static void write_blend_rates(FILE *out, const struct zd_blend_rates *rates)
{
	u32 i;

	fprintf(out, "\t\t{ { %u, %u }, {\n", rates->direct.keep,
		rates->direct.gain);
	for (i = 0; i < ZD_LIKELIHOODS; i++)
		fprintf(out, "\t\t\t{ %u, %u },\n", rates->hashed[i].keep,
			rates->hashed[i].gain);
	fputs("\t\t} },\n", out);
}

static void write_step_tables(FILE *out)
{
	u32 model;

	describe(out, "A CDF in each row. The header says what picks a row.");
	WRITE_ARRAY(out, zd_step_priors,
		    "[ZD_STEP_PRIORS][ZD_NIBBLES] __aligned(64)", ELEMENT_U16,
		    { ZD_STEP_PRIORS, .parts = step_priors }, { ZD_NIBBLES });
	describe(out,
		 "Keep and gain, for each model's first and later nibbles.");
	fputs("const struct zd_blend_rates zd_step_rates[ZD_STEP_MODELS][2] = {\n",
	      out);
	for (model = 0; model < ZD_STEP_MODELS; model++) {
		fprintf(out, "\t{ /* model %u */\n", model);
		write_blend_rates(out, &zd_step_rates[model][0]);
		write_blend_rates(out, &zd_step_rates[model][1]);
		fputs("\t},\n", out);
	}
	fputs("};\n", out);
}

const struct table_file rank_tables = { "rank_tables.c", "rank_model.h", true,
					write_rank_tables };
const struct table_file rans_tables = { "rans_tables.c", "rans_tables.h", true,
					write_rans_tables };
const struct table_file classifier_tables = { "classifier_tables.c", "choice.h",
					      false, write_classifier_tables };
const struct table_file huffman_tables = { "huffman_tables.c", "huffman.h",
					   true, write_huffman_tables };
const struct table_file fast_classifier_tables = {
	"fast_classifier_tables.c", "fast_coder.h", false,
	write_fast_classifier_tables
};
const struct table_file mixer_tables = { "mixer_tables.c", "mixer_tables.h",
					 true, write_mixer_tables };
const struct table_file step_tables = { "step_tables.c", "step_tables.h", true,
					write_step_tables };

static const char frozen_note[] =
	" * FROZEN: these values are part of the format. With any other, stored streams\n"
	" * would decode to wrong bytes. Retrained tables need a new method number.\n";

static const char encoder_note[] =
	" * Frozen for the encoder alone: no decoder reads these values, so old streams\n"
	" * survive new ones. The known answers and the fingerprints change with them.\n";

/* A file appears under its name only once it is whole. */
void write_table_file(const struct table_file *file, const char *directory)
{
	char *path, *draft;
	FILE *out;

	if (asprintf(&path, "%s/%s", directory, file->name) < 0 ||
	    asprintf(&draft, "%s.new", path) < 0)
		errx(1, "out of memory");
	out = fopen(draft, "w");
	if (!out)
		err(1, "cannot write %s", draft);

	fputs("// SPDX-License-Identifier: GPL-2.0-only\n", out);
	fprintf(out,
		"/*\n * Generated by userspace/research/train. Do not edit.\n *\n%s */\n",
		file->frozen ? frozen_note : encoder_note);
	fprintf(out, "#include \"%s\"\n\n", file->header);
	fputs("/* clang-format off */\n", out);
	file->write_arrays(out);

	if (ferror(out) || fclose(out) || rename(draft, path)) {
		warn("cannot write %s", path);
		remove(draft);
		exit(1);
	}
	printf("wrote %s\n", path);
	free(draft);
	free(path);
}
