// SPDX-License-Identifier: GPL-2.0-only
/* Reads the configuration of the services that set up swap on zram. */
#include <zdense.h>
#include <zdense_shim.h>

#include "shell.h"

/**
 * struct service - a manager that runs as a service
 * @name: its name
 * @unit: its unit or init script
 * @path: its configuration
 * @key: the shell variable for the algorithm, or NULL for a table as in ztab
 * @switch_key: a variable that can switch it off, or NULL
 * @takes_free_device: it does not insist on zram0
 */
struct service {
	const char *name;
	const char *unit;
	const char *path;
	const char *key;
	const char *switch_key;
	bool takes_free_device;
};

static const struct service services[] = {
	{ "zram-tools", "zramswap", "/etc/default/zramswap", .key = "ALGO" },
	{ "zram-config", "zram-config", .path = "/etc/ztab" },
	{ "zram-init", "zram-init", "/etc/conf.d/zram-init", .key = "algo0" },
	{ "zramd", "zramd", "/etc/default/zramd", .key = "ALGORITHM" },
	{ "armbian-zram-config", "armbian-zram-config",
	  "/etc/default/armbian-zram-config", .key = "SWAP_ALGORITHM",
	  .switch_key = "ENABLED", .takes_free_device = true },
	{ "zram-swap", "zram-swap", "/etc/default/zram-swap",
	  .key = "_zram_algorithm", .takes_free_device = true },
};

/* A line of the table is "swap ALGORITHM ...". */
static const char *table_algorithm(const char *path)
{
	char *rest = line_after(system_read("%s", path), "swap");

	rest = rest ? trim(rest) : NULL;
	return strsep(&rest, " \t");
}

static const char *read_algorithm(struct swap_config *config,
				  const struct service *service)
{
	if (!service->key)
		return table_algorithm(service->path);
	return shell_variable(config, service->path, service->name,
			      service->key);
}

static bool is_switched_off(const struct service *service)
{
	struct swap_config unheard = {};
	const char *value = NULL;

	if (service->switch_key)
		value = shell_variable(&unheard, service->path, service->name,
				       service->switch_key);
	return value && strcmp(value, "true");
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

static void read_service(struct swap_config *config,
			 const struct service *service)
{
	const char *unit = system_string("%s.service", service->unit);
	bool openrc = *system_glob(
		system_string("/etc/runlevels/*/%s", service->unit));
	bool systemd = *system_glob(system_string(
			       "/etc/systemd/system/*.wants/%s", unit)) &&
		       !find_unit_mask(unit);
	struct request *request;

	if (is_switched_off(service))
		return;
	if (!openrc && !systemd) {
		check_disabled(config, service, unit);
		return;
	}
	request = get_request(config, service->name,
			      service->takes_free_device ? free_device(config) :
							   "zram0");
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
