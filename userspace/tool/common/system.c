// SPDX-License-Identifier: GPL-2.0-only
/* Reads the small text files in which a system describes itself. */
#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "root.h"
#include "system.h"

/* modules.alias, the largest file that is read, has a tenth of this. */
#define MAX_FILE_SIZE (16 << 20)
#define BLANKS " \t\r\n"

static const char *root_path;
static void **allocations;
static size_t allocation_count;

static void *keep(void *memory)
{
	/* The array doubles whenever the count reaches a power of two. */
	if (!(allocation_count & (allocation_count - 1)))
		allocations = xreallocarray(allocations, 2 * allocation_count,
					    sizeof(*allocations));
	allocations[allocation_count++] = memory;
	return memory;
}

/**
 * system_open() - choose the system to be read
 * @root: the directory that holds its /proc, /sys and /etc; "" for this one
 */
void system_open(const char *root)
{
	root_path = root;
}

void system_close(void)
{
	while (allocation_count)
		free(allocations[--allocation_count]);
	free(allocations);
	allocations = NULL;
}

char *system_vstring(const char *format, va_list args)
{
	char *text;

	if (vasprintf(&text, format, args) < 0)
		die("out of memory");
	return keep(text);
}

#define FORMATTED(format)                            \
	({                                           \
		va_list args;                        \
		char *text;                          \
		va_start(args, format);              \
		text = system_vstring(format, args); \
		va_end(args);                        \
		text;                                \
	})

char *system_string(const char *format, ...)
{
	return FORMATTED(format);
}

/* Is this the machine that the tool runs on, and not a copy under a root? */
bool system_is_live(void)
{
	return !*root_path;
}

/**
 * system_path() - find where a path of the system lies on this machine
 * @path: the path
 * @follow: whether a link in the last place is to be followed
 *
 * Return: a path that cannot lead out of the root, or "" with errno set if there
 * is none.
 */
const char *system_path(const char *path, bool follow)
{
	char *found;

	if (system_is_live())
		return path;
	found = resolve_in_root(root_path, path, follow);
	return found ? keep(found) : "";
}

/* Return: the path of the system that a path's links lead to, or "". */
const char *system_follow(const char *path)
{
	char *found = resolve_in_root(root_path, path, true);

	return found ? (char *)keep(found) + strlen(root_path) : "";
}

/* A device node in a copy would lead to this machine. */
static int open_file(const char *path)
{
	const char *found = system_path(path, true);
	struct stat status;

	if (stat(found, &status) || !S_ISREG(status.st_mode))
		return -1;
	return open(found, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
}

/**
 * system_read_bytes() - read a file as it is
 * @path: its path
 * @size: gets its length, which is 0 if it cannot be read
 *
 * Return: its bytes, and then a NUL.
 */
char *system_read_bytes(const char *path, size_t *size)
{
	int fd = open_file(path);
	size_t len = 0, room = 2048;
	char *text = NULL;
	ssize_t got;

	/* Files in /proc and /sys do not know their size beforehand. */
	do {
		if (!text || len == room) {
			room *= 2;
			text = xreallocarray(text, room + 1, 1);
		}
		got = fd < 0 ? 0 : read(fd, text + len, room - len);
		len += got > 0 ? got : 0;
	} while (got > 0 && len < MAX_FILE_SIZE);
	if (fd >= 0)
		close(fd);
	text[len] = '\0';
	*size = len;
	return keep(text);
}

static char *skip_byte_order_mark(char *text)
{
	return strncmp(text, "\xef\xbb\xbf", 3) ? text : text + 3;
}

/**
 * system_read() - read a text file
 * @format: its path, as for printf()
 *
 * Return: its text without a byte-order mark and outer blanks, or "" if it
 * cannot be read.
 */
char *system_read(const char *format, ...)
{
	size_t size;

	return trim(skip_byte_order_mark(
		system_read_bytes(FORMATTED(format), &size)));
}

/* As stat(). Return: whether it worked. */
bool system_stat(const char *path, struct stat *status)
{
	/* A link to this masks a file, also in a copy that has no /dev. */
	if (!system_is_live() && !strcmp(system_follow(path), "/dev/null")) {
		*status = (struct stat){ .st_mode = S_IFCHR };
		return true;
	}
	return !stat(system_path(path, true), status);
}

/* Return: zeroed memory. */
void *system_alloc(size_t size)
{
	return keep(xzalloc(size));
}

bool system_has(const char *format, ...)
{
	struct stat status;

	return !lstat(system_path(FORMATTED(format), false), &status);
}

static int compare_paths(const void *a, const void *b)
{
	return strverscmp(*(char *const *)a, *(char *const *)b);
}

struct path_list {
	char **paths;
	size_t count;
};

/* Add the paths below @directory that match @pattern, which starts with '/'. */
static void add_matches(struct path_list *list, const char *directory,
			const char *pattern)
{
	size_t literal = strcspn(pattern, "*?[");
	const struct dirent *entry;
	const char *name, *rest;
	DIR *stream;

	if (!pattern[literal]) {
		if (!system_has("%s%s", directory, pattern))
			return;
		list->paths = xreallocarray(list->paths, list->count + 2,
					    sizeof(*list->paths));
		list->paths[list->count++] =
			system_string("%s%s", directory, pattern);
		return;
	}
	name = memrchr(pattern, '/', literal);
	rest = strchrnul(name + 1, '/');
	directory = system_string("%s%.*s", directory, (int)(name - pattern),
				  pattern);
	name = system_string("%.*s", (int)(rest - name - 1), name + 1);
	stream = opendir(system_path(*directory ? directory : "/", true));
	if (!stream)
		return;
	while ((entry = readdir(stream)))
		if (!fnmatch(name, entry->d_name, FNM_PERIOD))
			add_matches(list,
				    system_string("%s/%s", directory,
						  entry->d_name),
				    rest);
	closedir(stream);
}

/**
 * system_glob() - find paths
 * @pattern: as for glob(), which itself would follow links out of the root
 *
 * Return: the paths, with zram2 before zram10, and then NULL.
 */
char **system_glob(const char *pattern)
{
	struct path_list list = { .paths = xzalloc(sizeof(*list.paths)) };

	add_matches(&list, "", pattern);
	qsort(list.paths, list.count, sizeof(*list.paths), compare_paths);
	list.paths[list.count] = NULL;
	return keep(list.paths);
}

/* Is the running kernel older than @version, such as "6.12"? */
bool system_kernel_is_before(const char *version)
{
	return strverscmp(system_read("/proc/sys/kernel/osrelease"), version) <
	       0;
}

/* systemd counts WSL2 as a container, but it has a kernel and swap of its own. */
bool in_container(void)
{
	const char *kind = system_read("/run/systemd/container");
	size_t size;
	const char *variables = system_read_bytes("/proc/1/environ", &size);
	size_t at;

	for (at = 0; at < size && !*kind; at += strlen(variables + at) + 1)
		kind = line_after(variables + at, "container=") ?: "";
	return (*kind && strcmp(kind, "wsl")) || system_has("/.dockerenv") ||
	       system_has("/run/.containerenv") ||
	       strstr(system_read("/proc/mounts"), " /proc/swaps fuse");
}

bool is_running(const char *program)
{
	char **path = system_glob("/proc/[0-9]*/comm");

	while (*path && strcmp(system_read("%s", *path), program))
		path++;
	return *path;
}

/* Return: the configuration of a kernel, or "". */
const char *system_kernel_config(const char *release)
{
	const char *config = system_read("/boot/config-%s", release);

	if (!*config)
		config = system_read("/lib/modules/%s/config", release);
	return *config ? config :
			 system_read("/lib/modules/%s/build/.config", release);
}

/* Cut the blanks off both ends, in place. */
char *trim(char *text)
{
	size_t len = strlen(text);

	while (len && strchr(BLANKS, text[len - 1]))
		text[--len] = '\0';
	return text + strspn(text, BLANKS);
}

/**
 * line_after() - find a line by its beginning
 * @text: the lines
 * @start: how the line begins
 *
 * Return: a copy of the rest of the first such line, or NULL.
 */
char *line_after(const char *text, const char *start)
{
	size_t len = strlen(start);

	while (strncmp(text, start, len)) {
		text = strchr(text, '\n');
		if (!text)
			return NULL;
		text++;
	}
	text += len;
	return system_string("%.*s", (int)strcspn(text, "\n"), text);
}

/* Brackets, with which sysfs marks the word in use, count as blanks. */
bool has_word(const char *list, const char *word)
{
	while (*list) {
		size_t len = strcspn(list, BLANKS "[]");

		if (len && len == strlen(word) && !strncmp(list, word, len))
			return true;
		list += len ?: 1;
	}
	return false;
}

/* Return: the number that follows @start at the start of a line, or 0. */
uint64_t figure_in(const char *text, const char *start)
{
	return strtoull(line_after(text, start) ?: "", NULL, 10);
}
