// SPDX-License-Identifier: GPL-2.0-only
/* Reads zram-generator's configuration, as its versions 1.1 and 1.2 do. */
#include <math.h>

#include <zdense_shim.h>

#include "distribution.h"
#include "expression.h"
#include "ini.h"
#include "request.h"

#define MANAGER "zram-generator"
#define MAIN_FILE "systemd/zram-generator.conf"
#define PROGRAM "systemd/system-generators/zram-generator"
#define DIGITS "0123456789"

/* Unlike in systemd, /run comes before /etc. */
static const char *const directories[] = {
	"/run", "/etc", "/usr/local/lib", "/usr/lib", NULL,
};

/**
 * struct section - what all files say of one device
 * @next: the next section
 * @request: its request
 * @memory_limit: host-memory-limit, in MiB
 * @size: zram-size, or NULL
 * @fraction: zram-fraction, or NaN; it and @max_size override @size
 * @max_size: max-zram-size in MiB, or NaN
 * @mount_point: mount-point is set
 * @fs_type: fs-type, or NULL
 * @limit_origin: the file that set @memory_limit
 */
struct section {
	struct section *next;
	struct request *request;
	double memory_limit;
	const char *size;
	double fraction;
	double max_size;
	bool mount_point;
	const char *fs_type;
	const char *limit_origin;
};

/**
 * struct generator - the state of read_generator()
 * @config: gets the result
 * @sections: the devices so far
 * @is_old: the version is before 1.2, which added lists of algorithms, their
 *	parameters, zram-resident-limit and variables
 * @ram: MemTotal in MiB, or NaN
 * @variables: the names that "set!" has defined
 * @rejected: some text makes the generator give up, and set up no device
 */
struct generator {
	struct swap_config *config;
	struct section *sections;
	bool is_old;
	double ram;
	const char *variables;
	bool rejected;
};

static const char *find_program(void)
{
	static const char *const places[] = {
		"/run", "/etc", "/usr/local/lib", "/usr/lib", "/lib", NULL,
	};

	return system_drop_ins(places, PROGRAM)[0];
}

/* The program is not run, so its own strings tell, or else dpkg's records. */
static bool is_old_version(void)
{
	const char *path = find_program(), *text, *version;
	size_t size = 0;

	text = path ? system_read_bytes(path, &size) : "";
	if (!strncmp(text, "\177ELF", 4))
		return !memmem(text, size, "recomp_algorithm",
			       strlen("recomp_algorithm"));
	text = strstr(system_read("/var/lib/dpkg/status"),
		      "Package: systemd-zram-generator\n");
	version = text ? line_after(text, "Version: ") : NULL;
	return version && strverscmp(version, "1.2") < 0;
}

static bool is_whole_number(const char *text)
{
	text += *text == '+';
	return *text && !text[strspn(text, DIGITS)];
}

static struct section *get_section(struct generator *generator,
				   const char *name)
{
	struct request *request = get_request(generator->config, MANAGER, name);
	struct section *section = generator->sections;

	while (section && section->request != request)
		section = section->next;
	if (section)
		return section;
	section = system_alloc(sizeof(*section));
	*section = (struct section){
		.next = generator->sections,
		.request = request,
		.memory_limit = INFINITY,
		.fraction = NAN,
		.max_size = NAN,
	};
	generator->sections = section;
	return section;
}

static void take_algorithms(const struct generator *generator,
			    struct request *request, char *list)
{
	size_t count = 0;
	char *word;

	memset(request->algorithms, 0, sizeof(request->algorithms));
	if (generator->is_old) {
		request->algorithms[0] = *list ? list : NULL;
		return;
	}
	while (count < MAX_ALGORITHMS && (word = strsep(&list, " \t"))) {
		word = strsep(&word, "(");
		if (*word)
			request->algorithms[count++] = word;
	}
}

static bool take_mebibytes(const char *text, double *value)
{
	*value = strcmp(text, "none") ? strtod(text, NULL) : INFINITY;
	return !strcmp(text, "none") || is_whole_number(text);
}

static bool is_expression(const struct generator *generator, const char *text)
{
	double value;

	return evaluate_size(text, generator->ram, generator->variables,
			     &value);
}

static bool has_old_size(const struct section *section)
{
	return !isnan(section->fraction) || !isnan(section->max_size);
}

/* Return: what the value should have been, or NULL if it is right. */
static const char *take_setting(const struct generator *generator,
				struct section *section, const struct ini *ini,
				const char *path)
{
	static const char number[] = "a whole number of MiB, or none";
	static const char expression[] =
		"arithmetic in MiB, such as min(ram / 2, 4096)";
	const char *key = ini->key;
	char *value = ini->value, *end;

	if (!strcmp(key, "compression-algorithm")) {
		section->request->origin = path;
		take_algorithms(generator, section->request, value);
	} else if (has_word("host-memory-limit memory-limit", key)) {
		section->limit_origin = path;
		return take_mebibytes(value, &section->memory_limit) ? NULL :
								       number;
	} else if (!strcmp(key, "zram-size")) {
		if (!has_old_size(section))
			section->request->size_origin = path;
		section->size = value;
		return is_expression(generator, value) ? NULL : expression;
	} else if (!strcmp(key, "max-zram-size")) {
		section->request->size_origin = path;
		return take_mebibytes(value, &section->max_size) ? NULL :
								   number;
	} else if (!strcmp(key, "zram-fraction")) {
		section->request->size_origin = path;
		section->fraction = strtod(value, &end);
		return *value && !*end && section->fraction >= 0 ?
			       NULL :
			       "a number such as 0.5";
	} else if (!strcmp(key, "zram-resident-limit") && !generator->is_old) {
		return is_expression(generator, value) ? NULL : expression;
	} else if (!strcmp(key, "swap-priority")) {
		if (strcmp(value, "-1") &&
		    (!is_whole_number(value) || strtod(value, NULL) > 32767))
			return "a number from -1 to 32767";
	} else if (has_word("mount-point writeback-device", key)) {
		section->mount_point |= !strcmp(key, "mount-point");
		if (*value != '/' ||
		    strstr(system_string("%s/", value), "/../"))
			return "an absolute path without '..'";
	} else if (!strcmp(key, "fs-type")) {
		section->fs_type = value;
	} else if (strcmp(key, "options")) {
		add_remark(
			generator->config,
			system_string("correct that line of %s", path),
			strchr(key, '\n') ?
				"%s, line %u: '%.*s' has no '=', so " MANAGER
				" ignores it and the next setting." :
				"%s, line %u: " MANAGER
				" does not know the key '%.*s', and ignores it.",
			path, ini->line, (int)strcspn(key, "\r\n"), key);
	}
	return NULL;
}

static bool names_device(const char *section)
{
	return section && !strncmp(section, "zram", 4) &&
	       is_whole_number(section + 4);
}

static void take_other_item(struct generator *generator, const struct ini *ini,
			    const char *path)
{
	const char *next = system_string(
		"put the settings in %s under a heading such as [zram0]", path);

	if (!ini->key)
		add_remark(generator->config, next,
			   "%s, line %u: " MANAGER " ignores the section [%s].",
			   path, ini->line, ini->section);
	else if (ini->section)
		return;
	else if (!generator->is_old && !strncmp(ini->key, "set!", 4))
		generator->variables = system_string(
			"%s %s", generator->variables, ini->key + 4);
	else
		add_remark(generator->config, next,
			   "%s, line %u: " MANAGER
			   " ignores '%s', which is in no section.",
			   path, ini->line, ini->key);
}

static void reject(struct generator *generator, const char *path,
		   unsigned int line, const char *problem)
{
	generator->rejected = true;
	add_remark(
		generator->config,
		system_string(
			"correct that line of %s, then: sudo systemctl daemon-reload",
			path),
		"%s, line %u: " MANAGER
		" rejects %s, and so sets up no device.",
		path, line, problem);
}

static bool has_comment_ending_in_cr(const char *text)
{
	const char *end = *text == '#' || *text == ';' ? strpbrk(text, "\r\n") :
							 NULL;

	return end && end[0] == '\r' && end[1] && end[1] != '\n';
}

static void read_file(struct generator *generator, const char *path)
{
	struct ini ini = { .text = read_config_text(generator->config, path,
						    MANAGER) };

	generator->rejected |= !ini.text;
	if (ini.text && has_comment_ending_in_cr(ini.text))
		add_remark(
			generator->config,
			system_string("save %s with LF line ends", path),
			"%s has CR line ends, so its first comment runs to the end of the file.",
			path);
	while (ini.text && ini_next(&ini)) {
		struct section *section;
		const char *wanted;

		if (!names_device(ini.section)) {
			take_other_item(generator, &ini, path);
			continue;
		}
		section = get_section(generator, ini.section);
		wanted = ini.key ?
				 take_setting(generator, section, &ini, path) :
				 NULL;
		if (wanted)
			reject(generator, path, ini.line,
			       system_string("'%s = %s', which is not %s",
					     ini.key, ini.value, wanted));
	}
	if (ini.error)
		reject(generator, path, ini.line, ini.error);
}

static bool has_path(char **paths, const char *path)
{
	while (*paths && strcmp(*paths, path))
		paths++;
	return *paths;
}

/* Point out the administrator's files that name an algorithm and are not read. */
static void check_unread(struct generator *generator, const char *pattern,
			 char **read)
{
	char **path;

	for (path = system_glob(pattern); *path; path++) {
		if (has_path(read, *path) || strchr(*path, '~') ||
		    strstr(*path, ".dpkg-") || strstr(*path, ".zdense-") ||
		    !line_after(system_read("%s", *path),
				"compression-algorithm"))
			continue;
		if (system_has("/run%s", *path + strlen("/etc")))
			add_remark(
				generator->config,
				system_string("remove /run%s, if %s is to hold",
					      *path + strlen("/etc"), *path),
				"/run%s hides %s.", *path + strlen("/etc"),
				*path);
		else
			add_remark(generator->config,
				   "move it to /etc/" MAIN_FILE
				   ".d, with a name that ends in .conf",
				   MANAGER " does not read %s.", *path);
	}
}

static void read_files(struct generator *generator)
{
	char **main_file = system_drop_ins(directories, MAIN_FILE);
	char **drop_ins = system_drop_ins(directories, MAIN_FILE ".d/*.conf");
	char **path;

	if (*main_file)
		read_file(generator, *main_file);
	for (path = drop_ins; *path; path++)
		read_file(generator, *path);
	check_unread(generator, "/etc/" MAIN_FILE, main_file);
	check_unread(generator, "/etc/zram-generator.conf", main_file);
	check_unread(generator, "/etc/" MAIN_FILE ".d/*", drop_ins);
}

/* Return: what systemd.zram says last: 1, 0, or -1 for nothing. */
static int boot_switch(void)
{
	char *words = system_read("/proc/cmdline"), *word;
	int result = -1;

	while ((word = strsep(&words, " \t"))) {
		const char *value = line_after(word, "systemd.zram");

		if (value && (!*value || has_word("=1 =yes =true =on", value)))
			result = 1;
		else if (value && has_word("=0 =no =false =off", value))
			result = 0;
	}
	return result;
}

static struct obstacle program_obstacle(void)
{
	const char *program = find_program();

	if (!boot_switch())
		return obstacle(
			"systemd.zram on the kernel's command line switches " MANAGER
			" off.",
			"take that off the command line, and reboot");
	if (program && is_masked(program) && !strstr(program, "/lib/"))
		return obstacle(
			system_string("%s masks " MANAGER ".", program),
			system_string(
				"sudo rm %s && sudo systemctl daemon-reload",
				program));
	/* Where no generator at all can be seen, the copy may just be partial. */
	if (!program && *system_glob("/usr/lib/systemd/system-generators/*"))
		return obstacle(MANAGER " is not installed.",
				install_generator_step());
	if (system_has("/run/systemd/container"))
		return obstacle(MANAGER " does nothing in a container.",
				"set up zram on the host");
	return (struct obstacle){};
}

/* Return: the size in MiB, or NaN if it is not known. */
static double device_size(const struct generator *generator,
			  const struct section *section)
{
	double size = generator->ram / 2;

	if (!isnan(section->fraction))
		size = section->fraction * generator->ram;
	if (has_old_size(section))
		return floor(fmin(size, section->max_size));
	if (section->size && !evaluate_size(section->size, generator->ram,
					    generator->variables, &size))
		return NAN;
	return size;
}

static struct obstacle device_obstacle(const struct generator *generator,
				       const struct section *section)
{
	const char *device = section->request->device;
	const char *const units[] = {
		system_string("systemd-zram-setup@%s.service", device),
		system_string("dev-%s.swap", device),
		"systemd-zram-setup@.service",
	};
	size_t i;

	if (generator->rejected)
		return obstacle(MANAGER " rejects its configuration.",
				"mend what is named below");
	if (section->memory_limit < generator->ram)
		return obstacle(
			system_string(
				MANAGER
				" makes no %s: host-memory-limit is %.0f MiB, and the machine has %.0f.",
				device, section->memory_limit, generator->ram),
			system_string("set host-memory-limit = none in %s",
				      section->limit_origin));
	if (section->request->size_origin &&
	    device_size(generator, section) * (1 << 20) < 1)
		return obstacle(
			system_string(MANAGER
				      " makes no %s: its size comes to 0.",
				      device),
			system_string(
				"give it a zram-size in %s, and no zram-fraction or max-zram-size",
				section->request->size_origin));
	for (i = 0; i < ARRAY_SIZE(units); i++)
		if (find_unit_mask(units[i]))
			return obstacle(
				system_string("%s is masked by %s.", units[i],
					      find_unit_mask(units[i])),
				system_string("sudo systemctl unmask %s",
					      units[i]));
	return (struct obstacle){};
}

static void finish_request(const struct generator *generator,
			   const struct section *section, struct obstacle off)
{
	struct request *request = section->request;
	const char *first = request->algorithms[0];
	bool has_units =
		!system_has("/run/systemd/generator") ||
		*system_glob(system_string("/run/systemd/generator/*%s.*",
					   request->device));

	request->fault = off.cause ? off : device_obstacle(generator, section);
	request->claims = !request->fault.cause;
	request->not_swap = section->mount_point ||
			    strcmp(section->fs_type ?: "swap", "swap");
	request->takes_one_name = generator->is_old;
	request->has_old_size = has_old_size(section);
	if (request->claims && first && generator->is_old &&
	    strpbrk(first, " \t(") && !strpbrk(first, "#;"))
		request->fault = obstacle(
			"Before version 1.2, " MANAGER
			" takes all of that for one name, which the kernel refuses.",
			system_string(
				"name one algorithm, without parameters, in %s",
				request->origin));
	request->restart = system_string(
		"%ssudo systemctl restart systemd-zram-setup@%s",
		has_units ? "" : "sudo systemctl daemon-reload && ",
		request->device);
	request->disable = system_string(
		"sudo systemctl mask systemd-zram-setup@%s.service dev-%s.swap",
		request->device, request->device);
}

/**
 * read_generator() - add what zram-generator is told to do
 * @config: gets the requests and remarks
 */
void read_generator(struct swap_config *config)
{
	uint64_t ram = memory_figure("MemTotal");
	struct generator generator = {
		.config = config,
		.is_old = is_old_version(),
		.ram = ram ? (double)(ram >> 20) : NAN,
		.variables = "",
	};
	struct obstacle off = program_obstacle();
	const struct section *section;

	read_files(&generator);
	if (boot_switch() == 1)
		get_section(&generator, "zram0");
	for (section = generator.sections; section; section = section->next)
		finish_request(&generator, section, off);
}
