// SPDX-License-Identifier: GPL-2.0-only
/* zdense list */
#include "commands.h"
#include "engine.h"
#include "message.h"

int list_command(int argc, char **argv)
{
	size_t i;

	for (i = 0; zdense_codec_at(i); i++)
		puts(zdense_name(zdense_codec_at(i)));
	return EXIT_SUCCESS;
}
