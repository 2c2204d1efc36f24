// SPDX-License-Identifier: GPL-2.0-only
/* Reads the configuration of the services that set up swap on zram. */
#include <zdense.h>
#include <zdense_shim.h>

#include "shell.h"

/* The most devices that are looked for in zram-init's file. */
#define MAX_SLOTS 8

/* How a manager's configuration is laid out. */
enum layout {
	VARIABLE, /* a shell variable names the algorithm */
	ARMBIAN, /* the same, and ENABLED and SWAP can switch it off */
	SLOTS, /* device N has the variables typeN and algoN */
	TABLE, /* a line is "swap ALGORITHM ..." */
	NOTHING, /* the algorithm is in no file that is read here */
};

/**
 * struct service - a manager that runs as a service
 * @name: its name
 * @unit: its unit or init script
 * @path: its configuration
 * @layout: how that is laid out
 * @key: the shell variable for the algorithm
 * @takes_free_device: it does not insist on zram0
 */
struct service {
	const char *name;
	const char *unit;
	const char *path;
	enum layout layout;
	const char *key;
	bool takes_free_device;
};

static const struct service services[] = {
	{ "zram-tools", "zramswap", ZRAM_TOOLS_FILE, .key = "ALGO" },
	{ "zram-config", "zram-config", "/etc/ztab", .layout = TABLE },
	{ "zram-init", "zram-init", "/etc/conf.d/zram-init", .layout = SLOTS },
	{ "zram-init", "zram_swap", "zram_swap.service", .layout = NOTHING },
	{ "zramd", "zramd", "/etc/default/zramd", .key = "ALGORITHM" },
	{ "armbian-zram-config", "armbian-zram-config",
	  "/etc/default/armbian-zram-config", ARMBIAN, .key = "SWAP_ALGORITHM",
	  .takes_free_device = true },
	{ "zram-swap", "zram-swap", "/etc/default/zram-swap",
	  .key = "_zram_algorithm", .takes_free_device = true },
};

/* Return: the systemd units of all these, with a blank before each. */
const char *service_units(void)
{
	const char *units = "";
	size_t i;

	for (i = 0; i < ARRAY_SIZE(services); i++)
		units = system_string("%s %s.service", units, services[i].unit);
	return units;
}

static const char *setting(const struct service *service, const char *name)
{
	struct swap_config unheard = {};

	return shell_variable(&unheard, service->path, service->name, name);
}

static const char *table_algorithm(const char *path)
{
	char *lines = system_read("%s", path), *line;

	while ((line = strsep(&lines, "\n"))) {
		line = trim(line);
		if (!strcmp(strsep(&line, " \t"), "swap") && line) {
			line = trim(line);
			return strsep(&line, " \t");
		}
	}
	return NULL;
}

/* Return: the first slot that is swap; -1 if none is, but 0 if none has a type. */
static int swap_slot(const struct service *service)
{
	const char *count = setting(service, "num_devices");
	int slots = count ? clamp(atoi(count), 0, MAX_SLOTS) : MAX_SLOTS;
	bool typed = false;
	int i;

	for (i = 0; i < slots; i++) {
		const char *type = setting(service, system_string("type%d", i));

		if (type && !strcmp(type, "swap"))
			return i;
		typed |= !!type;
	}
	return typed ? -1 : 0;
}

static const char *read_algorithm(struct swap_config *config,
				  const struct service *service)
{
	switch (service->layout) {
	case NOTHING:
		return NULL;
	case TABLE:
		return table_algorithm(service->path);
	case SLOTS:
		return setting(service,
			       system_string("algo%d", swap_slot(service)));
	default:
		return shell_variable(config, service->path, service->name,
				      service->key);
	}
}

/* Some of them also make devices for logs and /tmp, and may make only those. */
static bool sets_up_swap(const struct service *service)
{
	switch (service->layout) {
	case ARMBIAN:
		return !strcmp(setting(service, "ENABLED") ?: "true", "true") &&
		       strcmp(setting(service, "SWAP") ?: "", "false");
	case SLOTS:
		return swap_slot(service) >= 0;
	case TABLE:
		/* Ubuntu's package of this name has no table. */
		return !system_has("%s", service->path) ||
		       table_algorithm(service->path);
	default:
		return true;
	}
}

static const char *free_device(const struct swap_config *config)
{
	const struct request *request = config->requests;
	const char *device = "zram0";
	unsigned int number = 0;

	while (request) {
		if (request->claims && !strcmp(request->device, device)) {
			device = system_string("zram%u", ++number);
			request = config->requests;
		} else {
			request = request->next;
		}
	}
	return device;
}

/* A service that is installed but off matters only if it names our algorithm. */
static void check_disabled(struct swap_config *config,
			   const struct service *service, const char *unit)
{
	struct swap_config unheard = {};
	const char *algorithm = read_algorithm(&unheard, service);

	if (config->requests || !algorithm || !zdense_find(algorithm) ||
	    (!system_has("/usr/lib/systemd/system/%s", unit) &&
	     !system_has("/lib/systemd/system/%s", unit) &&
	     !find_unit_mask(unit)))
		return;
	add_remark(config,
		   system_string(
			   "%ssudo systemctl enable --now %s",
			   find_unit_mask(unit) ?
				   system_string("sudo systemctl unmask %s && ",
						 service->unit) :
				   "",
			   service->unit),
		   "%s asks for %s, but %s is %s.", service->path, algorithm,
		   unit, find_unit_mask(unit) ? "masked" : "not enabled");
}

static const char *swap_device(const struct swap_config *config,
			       const struct service *service)
{
	if (service->takes_free_device ||
	    (service->layout == TABLE && system_has("%s", service->path)))
		return free_device(config);
	return system_string("zram%d",
			     service->layout == SLOTS ? swap_slot(service) : 0);
}

static bool is_wanted(const char *unit)
{
	static const char *const directories[] = { "/etc", "/usr/lib", "/lib",
						   NULL };

	return *system_drop_ins(directories,
				system_string("systemd/system/*.wants/%s",
					      unit)) &&
	       !find_unit_mask(unit);
}

static void read_service(struct swap_config *config,
			 const struct service *service)
{
	const char *unit = system_string("%s.service", service->unit);
	bool openrc = *system_glob(
		system_string("/etc/runlevels/*/%s", service->unit));
	bool systemd = is_wanted(unit);
	struct request *request;

	if (!sets_up_swap(service))
		return;
	if (!openrc && !systemd) {
		check_disabled(config, service, unit);
		return;
	}
	request = get_request(config, service->name,
			      swap_device(config, service));
	request->origin = service->path;
	request->algorithms[0] = read_algorithm(config, service);
	request->claims = true;
	request->restart = system_string(systemd ? "sudo systemctl restart %s" :
						   "sudo rc-service %s restart",
					 service->unit);
	request->disable = system_string(systemd ? "sudo systemctl disable %s" :
						   "sudo rc-update -a del %s",
					 service->unit);
}

/**
 * read_services() - add what the enabled services are told to do
 * @config: has the requests of the managers that run earlier, and gets more
 */
void read_services(struct swap_config *config)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(services); i++)
		read_service(config, &services[i]);
}
