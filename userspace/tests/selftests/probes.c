// SPDX-License-Identifier: GPL-2.0-only
/* Kprobes that count calls of our functions, as proof that they ran. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "selftest.h"

/* The kprobes of 32-bit arm know registers, but not arguments. */
#ifdef __arm__
#define CODEC_NAME "name=+0(+0(%r0)):string"
#else
#define CODEC_NAME "name=+0(+0($arg1)):string"
#endif

void mount_tracing(void)
{
	if (access(TRACING "events", F_OK))
		shell("mount -t tracefs tracing " TRACING);
}

static void add_probe(const char *definition)
{
	mount_tracing();
	write_file(TRACING "kprobe_events", definition);
}

/* A codec starts with its name, which these probes fetch and count by. */
void probe_codec_calls(void)
{
	if (!access(TRACING "events/codec", F_OK))
		return;
	shell("modprobe zdense");
	add_probe("p:codec/compress zdense_compress " CODEC_NAME);
	add_probe("p:codec/decompress zdense_decompress " CODEC_NAME);
	write_file(TRACING "events/codec/compress/trigger", "hist:keys=name");
	write_file(TRACING "events/codec/decompress/trigger", "hist:keys=name");
}

/* Return: how often the codec @name had to do @function, "[de]compress". */
long long codec_calls(const char *function, const char *name)
{
	char path[128], key[64];
	const char *row;

	snprintf(path, sizeof(path), TRACING "events/codec/%s/hist", function);
	snprintf(key, sizeof(key), "{ name: %s ", name);
	row = strstr(read_file(path), key);
	return row ? atoll(strstr(row, "hitcount:") + strlen("hitcount:")) : 0;
}

/* Return: the number of vector functions in our loaded modules. */
unsigned int probe_vector_functions(void)
{
	FILE *symbols = fopen("/proc/kallsyms", "r");
	char line[512], address[32], name[256], probe[320];
	unsigned int count = 0;

	if (!symbols)
		err(1, "/proc/kallsyms");
	while (fgets(line, sizeof(line), symbols)) {
		/* Padding and unlikely parts have symbols, but are not called. */
		if (!strstr(line, "[zdense") ||
		    !strstr(line, "_" VECTOR_UNIT) || strstr(line, "__pfx_") ||
		    strstr(line, ".cold") ||
		    sscanf(line, "%31s %*[tT] %255s", address, name) != 2)
			continue;
		snprintf(probe, sizeof(probe), "p:vector/%.*s_%u 0x%s",
			 (int)strcspn(name, "."), name, count++, address);
		add_probe(probe);
	}
	fclose(symbols);
	if (count)
		write_file(TRACING "events/vector/enable", "1");
	return count;
}

long long vector_calls(void)
{
	const char *row = read_file(TRACING "kprobe_profile");
	long long calls = 0;

	while ((row = strstr(row, "_" VECTOR_UNIT))) {
		row = strchr(row, ' ');
		calls += atoll(row);
	}
	return calls;
}
