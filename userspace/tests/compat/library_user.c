// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: library_user FILE write|read
 *
 * Call every function of the first release's zdense.h on FILE, and print each
 * algorithm and parameter. "write" leaves a stream in NAME.stream for each
 * algorithm, and "read" decodes those that are there.
 */
#include <errno.h>
#include <string.h>
#include <unistd.h>
#include <zdense.h>

#include "user.h"

static char plain[MAX_PLAIN], coded[MAX_CODED], back[MAX_PLAIN];
static size_t plain_len, coded_len, work_size;
static void *work;

static void count_stage(void *stages, const struct zdense_stage *stage)
{
	require(*stage->name);
	require(stage->value_size == 1 || stage->value_size == 2 ||
		stage->value_size == 4 || stage->value_size == 8);
	require(!stage->is_text || stage->value_size == 1);
	++*(unsigned int *)stages;
}

static void check_stream(const struct zdense_codec *codec)
{
	const struct zdense_options scalar = { .flags = ZDENSE_SCALAR };
	size_t len = plain_len - 1;

	require(zdense_decompress(codec, coded, coded_len, back, &len, work,
				  work_size) == -ENOSPC);
	len = sizeof(back);
	memset(back, 0, len);
	require(!zdense_decompress(codec, coded, coded_len, back, &len, work,
				   work_size));
	require(len == plain_len && !memcmp(back, plain, len));
	memset(back, 0, len);
	require(!zdense_decompress_with(codec, &scalar, coded, coded_len, back,
					&len, work, work_size));
	require(len == plain_len && !memcmp(back, plain, len));
}

static int compress(const struct zdense_codec *codec,
		    const struct zdense_options *options)
{
	coded_len = zdense_compress_bound(plain_len);
	require(coded_len <= sizeof(coded));
	if (!options)
		return zdense_compress(codec, plain, plain_len, coded,
				       &coded_len, work, work_size);
	return zdense_compress_with(codec, options, plain, plain_len, coded,
				    &coded_len, work, work_size);
}

static void use_options(const struct zdense_codec *codec)
{
	struct zdense_setting setting = { .name = "no such" };
	unsigned int stages = 0;
	const struct zdense_options traced = { .trace = count_stage,
					       .trace_arg = &stages };
	const struct zdense_options set = { .setting_count = 1,
					    .settings = &setting };
	const struct zdense_param *param;
	size_t i;

	require(!compress(codec, &traced));
	check_stream(codec);
	if (stages)
		printf("%s traces\n", zdense_name(codec));

	require(compress(codec, &set) == -EINVAL);
	for (i = 0; (param = zdense_param_at(codec, i)); i++) {
		printf("%s %s %u %u %u %u\n", zdense_name(codec), param->name,
		       param->min, param->max, param->preset, param->decimals);
		setting = (struct zdense_setting){ param->name, param->preset };
		require(!compress(codec, &set));
		check_stream(codec);
	}
}

static void use_codec(const struct zdense_codec *codec, bool writing)
{
	const char *name = zdense_name(codec);
	char path[128];
	FILE *file;

	require(zdense_find(name) == codec);
	printf("%s\n", name);
	if (zdense_table_size(codec))
		printf("%s has tables\n", name);
	work_size = zdense_workspace_size(codec, ZDENSE_MIN_BLOCK);
	work = malloc(work_size);
	require(work);
	use_options(codec);
	require(!compress(codec, NULL) && coded_len < plain_len);
	check_stream(codec);

	snprintf(path, sizeof(path), "%s.stream", name);
	if (writing) {
		file = fopen(path, "wb");
		require(file && fwrite(coded, coded_len, 1, file));
		require(!fclose(file));
	} else if (!access(path, F_OK)) {
		coded_len = load(path, coded, sizeof(coded));
		check_stream(codec);
		printf("%s has read its stream\n", name);
	}
	free(work);
}

int main(int argc, char **argv)
{
	const struct zdense_codec *codec;
	size_t i;

	require(argc == 3);
	require(!strcmp(ZDENSE_VERSION, "1.0.0"));
	require(!zdense_find("no such"));
	plain_len = load(argv[1], plain, sizeof(plain));
	printf("vector code: %d\n", zdense_vector_usable());
	for (i = 0; (codec = zdense_codec_at(i)); i++)
		use_codec(codec, !strcmp(argv[2], "write"));
	return 0;
}
