/* SPDX-License-Identifier: GPL-2.0-only */
/* Works out whether zramdense, zram and zswap would take an algorithm, without trying. */
#ifndef TOOL_AVAILABILITY_H
#define TOOL_AVAILABILITY_H

#include "../common/swap.h"

/**
 * struct kernel - what the running kernel and its files say
 * @release: as from uname -r
 * @major: its first number
 * @minor: its second
 * @config: its configuration, or ""
 * @modules: the directory of its modules
 * @has_module_lists: that has the lists which modprobe needs
 * @crypto: /proc/crypto
 * @aliases: modules.alias
 * @dependencies: modules.dep
 * @zram_list: the algorithms that a zram device lists, or "" if there is none
 * @zram_needs: the modules that the installed zram module depends on, or NULL
 *	if there is no such module
 * @zram_has_table: zram takes only the algorithms that it was built with
 * @needs_signatures: it loads only modules signed with a key that it trusts
 */
struct kernel {
	const char *release;
	unsigned int major;
	unsigned int minor;
	const char *config;
	const char *modules;
	bool has_module_lists;
	const char *crypto;
	const char *aliases;
	const char *dependencies;
	const char *zram_list;
	const char *zram_needs;
	bool zram_has_table;
	bool needs_signatures;
};

/**
 * struct obstacle - what stands in the way; all zero if nothing does
 * @cause: a sentence
 * @next: the command or step that removes it
 * @uncertain: only trying can tell whether it is there
 */
struct obstacle {
	const char *cause;
	const char *next;
	bool uncertain;
};

static inline struct obstacle obstacle(const char *cause, const char *next)
{
	return (struct obstacle){ .cause = cause, .next = next };
}

static inline bool is_at_least(const struct kernel *kernel, unsigned int major,
			       unsigned int minor)
{
	return kernel->major > major ||
	       (kernel->major == major && kernel->minor >= minor);
}

bool read_kernel(struct kernel *kernel);
void survey_kernel(struct kernel *kernel);
bool is_registered(const struct kernel *kernel, const char *name);
bool has_module_file(const struct kernel *kernel, const char *module);
const char *usual_algorithm(const struct kernel *kernel);
struct obstacle crypto_obstacle(const struct kernel *kernel, const char *name);
struct obstacle zram_obstacle(const struct kernel *kernel, const char *name);
struct obstacle device_obstacle(const struct kernel *kernel, const char *name);
struct obstacle zswap_obstacle(const struct kernel *kernel, const char *name);

const char *install_zdense_step(void);
const char *install_headers_step(const struct kernel *kernel);
const char *install_source_step(const struct kernel *kernel);
const char *install_zram_step(const struct kernel *kernel);
const char *rebuild_initramfs_step(void);
const char *signing_certificate(void);

#endif /* TOOL_AVAILABILITY_H */
