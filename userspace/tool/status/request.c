// SPDX-License-Identifier: GPL-2.0-only
/* What the programs that set up zram are told to do. */
#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "request.h"

/* Return: the manager's request for the device, which is added if it is new. */
struct request *get_request(struct swap_config *config, const char *manager,
			    const char *device)
{
	struct request **end = &config->requests;

	for (; *end; end = &(*end)->next)
		if (!strcmp((*end)->manager, manager) &&
		    !strcmp((*end)->device, device))
			return *end;
	*end = system_alloc(sizeof(**end));
	(*end)->manager = manager;
	(*end)->device = device;
	return *end;
}

void add_remark(struct swap_config *config, const char *next,
		const char *format, ...)
{
	struct remark **end = &config->remarks;
	const char *cause;
	va_list args;

	va_start(args, format);
	cause = system_vstring(format, args);
	va_end(args);
	for (; *end; end = &(*end)->next)
		if (!strcmp((*end)->obstacle.cause, cause))
			return;
	*end = system_alloc(sizeof(**end));
	(*end)->obstacle = obstacle(cause, next);
}

/* Return: the file as it is, or NULL after a remark if it is not text. */
char *read_config_text(struct swap_config *config, const char *path,
		       const char *manager)
{
	size_t size;
	char *text = system_read_bytes(path, &size);

	if (!size && access(system_path(path, true), R_OK) && errno == EACCES)
		add_remark(
			config, "sudo zdense status",
			"You may not read %s, so what it tells %s is not known.",
			path, manager);
	if (strlen(text) == size)
		return text;
	add_remark(config, system_string("save %s as UTF-8", path),
		   "%s has NUL bytes, as UTF-16 has, so %s cannot read it.",
		   path, manager);
	return NULL;
}

static bool has_capitals(const char *name)
{
	while (*name && !isupper((unsigned char)*name))
		name++;
	return *name;
}

/* Return: what in an algorithm's name shows a slip, and not a missing module. */
struct obstacle name_fault(const char *name, const char *origin)
{
	const char *slip;

	if (strchr(name, '\r'))
		slip = "a carriage return, from a CRLF line end,";
	else if (strpbrk(name, "#;"))
		slip = "a comment on the same line";
	else if (strchr(name, '('))
		slip = "a list of parameters";
	else if (strchr(name, ','))
		slip = "a comma";
	else if (strpbrk(name, " \t"))
		slip = "a blank, and any second name,";
	else if (strpbrk(name, "\"'"))
		slip = "a quotation mark";
	else if (has_capitals(name))
		slip = "a capital letter";
	else
		return (struct obstacle){};
	return obstacle(
		system_string(
			"The kernel gets %s as part of the name, and refuses it.",
			slip),
		system_string("correct the name in %s", origin));
}

/* An empty file or a link to /dev/null switches off what it hides. */
bool is_masked(const char *path)
{
	struct stat status;

	return system_stat(path, &status) && !S_ISDIR(status.st_mode) &&
	       !status.st_size;
}

/* Return: the file or boot parameter that masks a unit of systemd, or NULL. */
const char *find_unit_mask(const char *unit)
{
	const char *lasting = system_string("/etc/systemd/system/%s", unit);
	const char *passing = system_string("/run/systemd/system/%s", unit);
	const char *word = system_string("systemd.mask=%s", unit);

	if (is_masked(lasting))
		return lasting;
	if (is_masked(passing))
		return passing;
	return has_word(system_read("/proc/cmdline"), word) ? word : NULL;
}
