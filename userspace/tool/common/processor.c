// SPDX-License-Identifier: GPL-2.0-only
/* Tells from /proc/cpuinfo whether the default should be zdense-fast. */
#include <string.h>

#include "processor.h"
#include "system.h"

/* Arm's cores that run in order: Cortex-A34, A35, A53, A55, A510 and A520. */
#define SMALL_CORES "0xd02 0xd04 0xd03 0xd05 0xd46 0xd80"

static bool has_vector_code(const char *cpuinfo)
{
	const char *x86 = line_after(cpuinfo, "flags");
	const char *arm = line_after(cpuinfo, "Features");

	if (x86)
		return has_word(x86, "avx2") && has_word(x86, "bmi2");
	/* The module has NEON code from Linux 6.12 on. */
	return arm && has_word(arm, "asimd") &&
	       !system_kernel_is_before("6.12");
}

/**
 * processor_weakness() - tell why zdense might be too slow here
 *
 * Return: the rest of "the processor has ...", or NULL if it is up to zdense,
 * or nothing is known of it.
 */
const char *processor_weakness(void)
{
	char *lines = system_read("/proc/cpuinfo"), *line;
	bool known = *lines, vector = has_vector_code(lines);
	unsigned int cores = 0, parts = 0, small = 0;

	while ((line = strsep(&lines, "\n"))) {
		const char *key = trim(strsep(&line, ":"));

		cores += !strcmp(key, "processor");
		if (line && !strcmp(key, "CPU part")) {
			parts++;
			small += has_word(SMALL_CORES, trim(line));
		}
	}
	if (known && !vector)
		return "no vector unit that the module can use";
	if (parts && small == parts)
		return "only small cores";
	return cores == 1 ? "one core" : NULL;
}
