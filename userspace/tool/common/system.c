// SPDX-License-Identifier: GPL-2.0-only
/* Reads the small text files in which a system describes itself. */
#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "system.h"

/* modules.alias, the largest file that is read, has a tenth of this. */
#define MAX_FILE_SIZE (16 << 20)
#define BLANKS " \t\r\n"

static const char *root_path;
static void **allocations;
static size_t allocation_count;

static void *keep(void *memory)
{
	allocations = xreallocarray(allocations, allocation_count + 1,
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

#define FORMATTED(format)                               \
	({                                              \
		va_list args;                           \
		char *text;                             \
		va_start(args, format);                 \
		if (vasprintf(&text, format, args) < 0) \
			die("out of memory");           \
		va_end(args);                           \
		(char *)keep(text);                     \
	})

char *system_string(const char *format, ...)
{
	return FORMATTED(format);
}

static char *rooted(const char *path)
{
	return system_string("%s%s", root_path, path);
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
	int fd = open(rooted(path), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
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
	return !stat(rooted(path), status);
}

/* Return: zeroed memory. */
void *system_alloc(size_t size)
{
	return keep(xzalloc(size));
}

bool system_has(const char *format, ...)
{
	struct stat status;

	return !lstat(rooted(FORMATTED(format)), &status);
}

static int compare_paths(const void *a, const void *b)
{
	return strverscmp(*(char *const *)a, *(char *const *)b);
}

/**
 * system_glob() - find paths
 * @pattern: as for glob()
 *
 * Return: the paths, with zram2 before zram10, and then NULL.
 */
char **system_glob(const char *pattern)
{
	char *literal = keep(xzalloc(2 * strlen(root_path) + 1)),
	     *end = literal;
	const char *next;
	glob_t found = {};
	char **paths;
	size_t i;

	for (next = root_path; *next; *end++ = *next++)
		if (strchr("\\*?[", *next))
			*end++ = '\\';
	glob(system_string("%s%s", literal, pattern), GLOB_NOSORT, NULL,
	     &found);
	paths = keep(xzalloc((found.gl_pathc + 1) * sizeof(*paths)));
	for (i = 0; i < found.gl_pathc; i++)
		paths[i] = system_string("%s",
					 found.gl_pathv[i] + strlen(root_path));
	qsort(paths, found.gl_pathc, sizeof(*paths), compare_paths);
	globfree(&found);
	return paths;
}

static int compare_names(const void *a, const void *b)
{
	return strcmp(strrchr(*(char *const *)a, '/'),
		      strrchr(*(char *const *)b, '/'));
}

/**
 * system_drop_ins() - list configuration files, as systemd and udev do
 * @directories: ends with NULL; a file hides those of its name in later ones
 * @pattern: the rest of the path, as for glob()
 *
 * Return: the paths in the order of the files' names, and then NULL.
 */
char **system_drop_ins(const char *const *directories, const char *pattern)
{
	char **paths = xzalloc(sizeof(*paths)), **found;
	size_t count = 0, i;

	for (; *directories; directories++) {
		found = system_glob(
			system_string("%s/%s", *directories, pattern));
		for (; *found; found++) {
			for (i = 0;
			     i < count && compare_names(found, &paths[i]);)
				i++;
			if (i < count)
				continue;
			paths = xreallocarray(paths, count + 2, sizeof(*paths));
			paths[count++] = *found;
		}
	}
	qsort(paths, count, sizeof(*paths), compare_names);
	paths[count] = NULL;
	return keep(paths);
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

char *skip_byte_order_mark(char *text)
{
	return strncmp(text, "\xef\xbb\xbf", 3) ? text : text + 3;
}

/* Return: the line of @text, from 1, that @at points into. */
unsigned int line_number(const char *text, const char *at)
{
	unsigned int line = 1;

	while (text < at)
		line += *text++ == '\n';
	return line;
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
		if (!text++)
			return NULL;
	}
	text += len;
	return system_string("%.*s", (int)strcspn(text, "\n"), text);
}

/* Brackets, with which sysfs marks the word in use, count as blanks. */
bool has_word(const char *list, const char *word)
{
	while (*list) {
		size_t len = strcspn(list, BLANKS "[]");

		if (len == strlen(word) && !strncmp(list, word, len))
			return true;
		list += len ?: 1;
	}
	return false;
}
