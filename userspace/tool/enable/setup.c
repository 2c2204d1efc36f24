// SPDX-License-Identifier: GPL-2.0-only
/* How a device in RAM is set up as swap, and that as a value in the journal. */
#include <inttypes.h>
#include <string.h>

#include "../common/system.h"
#include "setup.h"

/* Return: the set-up without the identity, which takes opening the device. */
struct setup current_setup(const struct zram *zram)
{
	if (!zram->area)
		return (struct setup){ .algorithms = "" };
	return (struct setup){
		.algorithms = trim(
			system_string("%s %s", zram->algorithm, zram->later)),
		.size = zram->size,
		.priority = zram->area->priority,
		.limit = zram->limit,
		.rotational = zram->rotational,
	};
}

const char *format_setup(const struct setup *setup)
{
	char identity[2 * IDENTITY_SIZE + 1];
	size_t i;

	for (i = 0; i < IDENTITY_SIZE; i++)
		sprintf(identity + 2 * i, "%02x", setup->identity[i]);
	return system_string("%" PRIu64 " %d %" PRIu64 " %d %s %s", setup->size,
			     setup->priority, setup->limit, setup->rotational,
			     identity, setup->algorithms);
}

/* Return: the set-up; that of a device which is not swap if @text is none. */
struct setup parse_setup(const char *text)
{
	char identity[2 * IDENTITY_SIZE + 1] = "";
	struct setup setup = {};
	short priority;
	int rotational, len = 0;
	size_t i;

	if (sscanf(text, "%16" SCNu64 " %hd %" SCNu64 " %1d %64s %n",
		   &setup.size, &priority, &setup.limit, &rotational, identity,
		   &len) != 5)
		return (struct setup){ .algorithms = "" };
	for (i = 0; i < IDENTITY_SIZE; i++)
		if (sscanf(identity + 2 * i, "%2hhx", &setup.identity[i]) != 1)
			break;
	setup.priority = priority;
	setup.rotational = rotational;
	setup.algorithms = text + len;
	return setup;
}
