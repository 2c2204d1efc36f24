// SPDX-License-Identifier: GPL-2.0-only
/* Which algorithm the administrator asked for, to set beside the one in use. */
#include <ctype.h>

#include <zdense_shim.h>

#include "availability.h"
#include "swap_config.h"
#include "../common/system.h"

#define ZRAM_TOOLS_CONFIG "/etc/default/zramswap"

/* A file hides those of the same name in the later directories. */
static const char *const generator_dirs[] = { "/etc", "/run", "/usr/local/lib",
					      "/usr/lib" };

/* No real name is beyond ASCII, but one pasted with curly quotes is worth showing. */
static bool is_name_byte(unsigned char byte)
{
	return isalnum(byte) || byte == '-' || byte == '_' || byte >= 0x80;
}

/*
 * Only the name is kept, without quotes, parameters or further algorithms. That
 * also makes it safe inside the commands that status suggests.
 */
static void take_name(struct request *request, const char *value,
		      const char *origin)
{
	int len = 0;

	value += strspn(value, " \t\"'");
	while (is_name_byte(value[len]))
		len++;
	request->algorithm = len ? system_string("%.*s", len, value) : NULL;
	request->origin = origin;
}

/* With no @section, the file is one of shell assignments. The last one holds. */
static void read_setting(struct request *request, const char *path,
			 const char *section, const char *key)
{
	char *lines = system_read("%s", path), *line;
	bool inside = !section;

	while ((line = strsep(&lines, "\r\n"))) {
		char *name = trim(strsep(&line, "="));

		if (section && *name == '[') {
			name++;
			inside = !strcmp(trim(strsep(&name, "]")), section);
		} else if (inside && line && !strcmp(name, key)) {
			take_name(request, line, path);
		}
	}
}

static const char *find_generator_file(const char *name)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(generator_dirs); i++)
		if (system_has("%s/systemd/%s", generator_dirs[i], name))
			return system_string("%s/systemd/%s", generator_dirs[i],
					     name);
	return NULL;
}

/* Return: the drop-in's name that sorts next after @previous, or NULL. */
static const char *next_drop_in(const char *previous)
{
	const char *next = NULL;
	char **path;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(generator_dirs); i++) {
		path = system_glob(
			system_string("%s/systemd/zram-generator.conf.d/*.conf",
				      generator_dirs[i]));
		for (; *path; path++) {
			const char *name = basename(*path);

			if (strcmp(name, previous) > 0 &&
			    (!next || strcmp(name, next) < 0))
				next = name;
		}
	}
	return next;
}

static void read_generator_file(struct request *request, const char *name,
				const char *device)
{
	const char *path = find_generator_file(name);

	if (path)
		read_setting(request, path, device, "compression-algorithm");
}

/**
 * zram_request() - find what zram-generator or zram-tools is told to use
 * @device: such as "zram0"
 *
 * Return: the request.
 */
struct request zram_request(const char *device)
{
	struct request request = {
		.restart = system_string(
			"sudo systemctl restart systemd-zram-setup@%s", device),
	};
	const char *name = "";

	read_generator_file(&request, "zram-generator.conf", device);
	while ((name = next_drop_in(name)))
		read_generator_file(&request,
				    system_string("zram-generator.conf.d/%s",
						  name),
				    device);
	if (request.algorithm || strcmp(device, "zram0") ||
	    !system_has(
		    "/etc/systemd/system/multi-user.target.wants/zramswap.service"))
		return request;
	read_setting(&request, ZRAM_TOOLS_CONFIG, NULL, "ALGO");
	request.restart = "sudo systemctl restart zramswap";
	return request;
}

/**
 * zswap_request() - find what the kernel's command line tells zswap to use
 *
 * Return: the request.
 */
struct request zswap_request(void)
{
	char *words = system_read("/proc/cmdline"), *word;
	struct request request = {};

	/* What follows "--" is for init. */
	while ((word = strsep(&words, " \t")) && strcmp(word, "--")) {
		const char *value =
			line_after(word + (*word == '"'), "zswap.compressor=");

		if (value)
			take_name(&request, value, "The kernel's command line");
	}
	if (request.algorithm)
		request.restart = system_string(
			"echo %s | sudo tee " ZSWAP_PARAMETERS "/compressor",
			request.algorithm);
	return request;
}
