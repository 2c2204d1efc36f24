// SPDX-License-Identifier: GPL-2.0-only
/* Prints an algorithm's scratch size at 4 KiB, which Eva needs as a constant. */
#include <stdio.h>

#include "../../../module/lib/codec.h"

int main(int argc, char **argv)
{
	const struct zdense_codec *codec = zdense_find(argv[argc - 1]);

	if (!codec) {
		fputs("usage: scratch-size ALGORITHM\n", stderr);
		return 2;
	}
	printf("%zu\n", codec->scratch_size(ZDENSE_MIN_BLOCK));
	return 0;
}
