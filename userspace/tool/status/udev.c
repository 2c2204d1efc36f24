// SPDX-License-Identifier: GPL-2.0-only
/* Reads the udev rules that set a zram device's attributes. */
#include <fnmatch.h>
#include <string.h>

#include "request.h"

#define MANAGER "udev"
#define SEPARATORS " \t\r,"

/* One KEY OPERATOR "VALUE" of a rule. */
struct pair {
	const char *key;
	const char *sign;
	char *value;
};

static bool take_pair(const char **rule, struct pair *pair)
{
	char key[64], sign[3];
	const char *end;
	int len = 0;

	*rule += strspn(*rule, SEPARATORS);
	if (sscanf(*rule, "%63[^=!+: \t] %2[=!+:] \"%n", key, sign, &len) !=
		    2 ||
	    !len)
		return false;
	for (end = *rule + len; *end != '"';
	     end += 1 + (*end == '\\' && end[1]))
		if (!*end)
			return false;
	pair->key = system_string("%s", key);
	pair->sign = system_string("%s", sign);
	pair->value =
		system_string("%.*s", (int)(end - *rule - len), *rule + len);
	*rule = end + 1;
	return true;
}

static bool matches(char *patterns, const char *name)
{
	const char *pattern;

	while ((pattern = strsep(&patterns, "|")))
		if (!fnmatch(pattern, name, 0))
			return true;
	return false;
}

/* Conditions on anything but the name and the action are taken to hold. */
static bool applies(struct swap_config *config, const char *path,
		    const char *rule, const char *device)
{
	bool holds = true;
	struct pair pair;

	while (take_pair(&rule, &pair)) {
		bool equal = !strcmp(pair.sign, "==");

		if (!equal && strcmp(pair.sign, "!="))
			continue;
		if (!strcmp(pair.key, "KERNEL"))
			holds &= matches(pair.value, device) == equal;
		else if (!strcmp(pair.key, "ACTION"))
			holds &= matches(pair.value, "add") == equal;
		else if (equal && !strcmp(pair.key, "ATTR{comp_algorithm}") &&
			 !strpbrk(pair.value, "*["))
			add_remark(
				config,
				system_string("write '=' there in %s", path),
				"In %s, ATTR{comp_algorithm}== compares, and sets nothing.",
				path);
	}
	if (*rule)
		add_remark(
			config, system_string("correct that rule in %s", path),
			"udev ignores a rule in %s, since it cannot read: %.40s",
			path, rule);
	return holds && !*rule;
}

static void take_assignment(struct request *request, const struct pair *pair,
			    const char *path)
{
	char *second = strstr(pair->value, "algo=");

	if (!strcmp(pair->key, "ATTR{disksize}")) {
		request->claims = true;
		request->disable =
			system_string("remove the rule for %s from %s",
				      request->device, path);
		return;
	}
	if (!strcmp(pair->key, "ATTR{comp_algorithm}")) {
		request->algorithms[0] = pair->value;
	} else if (second) {
		second += strlen("algo=");
		request->algorithms[1] = strsep(&second, " ");
	}
	request->origin = path;
	if (request->claims)
		request->fault = obstacle(
			"udev sets the size first, and after that zram takes no algorithm.",
			system_string(
				"put ATTR{disksize} after the algorithms in %s",
				path));
}

static void read_rule(struct swap_config *config, const char *path,
		      const char *rule, const char *device)
{
	struct request *request;
	struct pair pair;

	if (!applies(config, path, rule, device))
		return;
	while (take_pair(&rule, &pair)) {
		if (strcmp(pair.sign, "=") ||
		    !has_word(
			    "ATTR{comp_algorithm} ATTR{recomp_algorithm} ATTR{disksize}",
			    pair.key))
			continue;
		request = get_request(config, MANAGER, device);
		request->restart = "sudo reboot";
		take_assignment(request, &pair, path);
	}
}

static void read_file(struct swap_config *config, const char *path)
{
	char **devices = system_glob(ZRAM_DEVICES);
	char *text, *rule;
	size_t size, i;

	/* The last test is for UTF-16. */
	text = system_read_bytes(path, &size);
	if (!strstr(path, "zram") && !strstr(text, "zram") &&
	    !memmem(text, size, "z\0r\0a\0m", 7))
		return;
	text = read_config_text(config, path, MANAGER);
	while (text && (rule = strstr(text, "\\\n")))
		memset(rule, ' ', 2);
	while ((rule = strsep(&text, "\n"))) {
		rule = trim(rule);
		if (*rule == '#' || (!strstr(rule, "comp_algorithm") &&
				     !strstr(rule, "disksize")))
			continue;
		if (!devices[0])
			read_rule(config, path, rule, "zram0");
		for (i = 0; devices[i]; i++)
			read_rule(config, path, rule, basename(devices[i]));
	}
}

/**
 * read_udev_rules() - add what udev is told to do
 * @config: gets the requests and remarks
 */
void read_udev_rules(struct swap_config *config)
{
	static const char *const directories[] = {
		"/etc", "/run", "/usr/local/lib", "/usr/lib", "/lib", NULL,
	};
	char **path = system_drop_ins(directories, "udev/rules.d/*.rules");

	for (; *path; path++)
		read_file(config, *path);
}
