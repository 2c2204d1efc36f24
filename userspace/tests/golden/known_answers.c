// SPDX-License-Identifier: GPL-2.0-only
/* Print module/core/known_answers.h. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "../../../module/core/self_test.h"

static void print_answer(const struct zdense_codec *codec)
{
	size_t work_size = zdense_workspace_size(codec, ZD_SELF_TEST_LEN);
	struct zd_self_test *test = malloc(sizeof(*test) + work_size);
	struct zd_answer answer;

	if (!test)
		err(1, "malloc");
	if (!zd_self_test_run(codec, ZDENSE_SCALAR, test, &answer))
		errx(1, "%s does not decode its own output", answer.name);
	printf("{ \"%s\", %u, 0x%08x },\n", answer.name, answer.bytes,
	       answer.hash);
	free(test);
}

int main(void)
{
	const struct zdense_codec *codec;
	size_t i;

	puts("/* SPDX-License-Identifier: GPL-2.0-only */");
	puts("/* Written by \"make known-answers\"; read by self_test.c. */");
	puts("/* clang-format off */");
	for (i = 0; (codec = zdense_codec_at(i)); i++)
		print_answer(codec);
	puts("{}");
	if (fflush(stdout))
		err(1, "standard output");
	return 0;
}
