// SPDX-License-Identifier: GPL-2.0-only
/* Chooses between the engines. */
#include <string.h>

#include "engine.h"
#include "../common/message.h"

/**
 * parse_engine() - read the value of --engine, or exit with a message
 * @text: what the user typed
 *
 * Return: the engine.
 */
enum engine parse_engine(const char *text)
{
	if (!strcmp(text, "auto"))
		return ENGINE_AUTO;
	if (!strcmp(text, "library"))
		return ENGINE_LIBRARY;
	if (!strcmp(text, "kernel"))
		return ENGINE_KERNEL;
	die_usage("--engine: '%s' is not auto, kernel or library", text);
}

/* After an upgrade the old module stays loaded, and lacks the new methods. */
static bool module_is_other_version(void)
{
	FILE *file = fopen("/sys/module/zdense/version", "re");
	char version[32];
	bool other;

	if (!file)
		return false;
	other = fgets(version, sizeof(version), file) &&
		strcmp(version, ZDENSE_VERSION "\n");
	fclose(file);
	return other;
}

/**
 * coder_open() - open an algorithm
 * @engine: who is to run it; %ENGINE_AUTO prefers the kernel, unless its module
 *	is of another version
 * @algorithm: its name
 * @max_len: the longest uncompressed buffer that the coder will see
 * @options: settings that only the library takes, or NULL
 *
 * Return: the coder, or NULL after a message that gives the cause.
 */
struct coder *coder_open(enum engine engine, const char *algorithm,
			 size_t max_len, const struct zdense_options *options)
{
	bool needs_library = options && (options->flags || options->trace ||
					 options->setting_count);
	struct coder *coder = NULL;

	if (engine == ENGINE_KERNEL && needs_library) {
		fail("the kernel engine takes no parameters; use --engine library");
		return NULL;
	}
	if (engine == ENGINE_KERNEL)
		return kernel_coder_open(algorithm, true);
	if (engine == ENGINE_AUTO && !needs_library &&
	    !(zdense_find(algorithm) && module_is_other_version()))
		coder = kernel_coder_open(algorithm, false);
	if (!coder)
		coder = library_coder_open(algorithm, max_len, options);
	if (!coder)
		fail("unknown algorithm '%s'; see 'zdense list' (the kernel's own algorithms need the kernel engine)",
		     algorithm);
	return coder;
}
