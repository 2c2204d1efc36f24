// SPDX-License-Identifier: GPL-2.0-only
/* Print kunit/golden/fingerprints.h. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "../../../kunit/golden/fingerprint.h"

int main(void)
{
	static u8 plain[ZDENSE_MAX_BLOCK], coded[2 * ZDENSE_MAX_BLOCK];
	const struct zdense_codec *codec;
	size_t i;

	puts("/* SPDX-License-Identifier: GPL-2.0-only */");
	puts("/* Written by \"make known-answers\"; read by golden_test.c. */");
	puts("/* clang-format off */");
	for (i = 0; (codec = zdense_codec_at(i)); i++) {
		void *work =
			malloc(zdense_workspace_size(codec, ZDENSE_MAX_BLOCK));
		u64 hash = zd_fingerprint(codec, plain, coded, work);

		if (!hash)
			errx(EXIT_FAILURE, "%s failed", zdense_name(codec));
		printf("{ \"%s\", 0x%016llx },\n", zdense_name(codec), hash);
		free(work);
	}
	return fclose(stdout) ? EXIT_FAILURE : EXIT_SUCCESS;
}
