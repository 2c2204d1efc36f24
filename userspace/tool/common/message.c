// SPDX-License-Identifier: GPL-2.0-only
/* What the tool says on standard error, and how it exits. */
#include <errno.h>
#include <limits.h>
#include <stdarg.h>

#include "message.h"

const char *command_name;

static int progress_width;

/**
 * print_visible() - print text that must not be able to drive a terminal
 * @stream: where to print
 * @text: a file's or process's name, say; control bytes come out in octal
 */
void print_visible(FILE *stream, const char *text)
{
	for (; *text; text++) {
		unsigned char byte = *text;

		if (byte < ' ' || byte == 0x7f)
			fprintf(stream, "\\%03o", byte);
		else
			fputc(byte, stream);
	}
}

void show_progress(const char *format, ...)
{
	char text[80];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	progress_width = fprintf(stderr, "\r%-*s", progress_width, text) - 1;
}

void clear_progress(void)
{
	if (progress_width > 0)
		fprintf(stderr, "\r%*s\r", progress_width, "");
	progress_width = 0;
}

static __printf(1, 0) void print_message(const char *format, va_list args)
{
	char text[2 * PATH_MAX];
	int saved_errno = errno;

	vsnprintf(text, sizeof(text), format, args);
	clear_progress();
	fflush(stdout);
	fputs("zdense: ", stderr);
	print_visible(stderr, text);
	fputc('\n', stderr);
	errno = saved_errno;
}

#define PRINT_MESSAGE(format)                \
	do {                                 \
		va_list args;                \
		va_start(args, format);      \
		print_message(format, args); \
		va_end(args);                \
	} while (0)

/**
 * inform() - tell the user something that is not an error
 * @format: as for printf(), %m included
 */
void inform(const char *format, ...)
{
	PRINT_MESSAGE(format);
}

/**
 * fail() - report an error
 * @format: as for printf(), %m included
 *
 * Return: -1, so that a function can end with "return fail(...)".
 */
int fail(const char *format, ...)
{
	PRINT_MESSAGE(format);
	return -1;
}

/**
 * die() - report an error and exit with %EXIT_FAILURE
 * @format: as for printf(), %m included
 */
void die(const char *format, ...)
{
	PRINT_MESSAGE(format);
	exit(EXIT_FAILURE);
}

/**
 * die_usage() - report a wrong command line and exit with %EXIT_USAGE
 * @format: as for printf()
 */
void die_usage(const char *format, ...)
{
	PRINT_MESSAGE(format);
	fprintf(stderr, "Try 'zdense %s%s--help'.\n", command_name ?: "",
		command_name ? " " : "");
	exit(EXIT_USAGE);
}

static void *allocated(void *memory)
{
	if (!memory)
		die("out of memory");
	return memory;
}

void *xzalloc(size_t size)
{
	return allocated(calloc(1, size ?: 1));
}

void *xreallocarray(void *array, size_t count, size_t size)
{
	return allocated(reallocarray(array, count ?: 1, size));
}

char *xasprintf(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	if (vasprintf(&text, format, args) < 0)
		text = NULL;
	va_end(args);
	return allocated(text);
}
