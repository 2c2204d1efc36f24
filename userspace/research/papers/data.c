// SPDX-License-Identifier: GPL-2.0-only
/* An experiment's input, and its size under an algorithm. */
#include <stdarg.h>

#include "../../tool/engine/peers.h"
#include "papers.h"

void data_append(struct data *data, const void *bytes, size_t len)
{
	data->bytes = xreallocarray(data->bytes, data->len + len + 1, 1);
	memcpy(data->bytes + data->len, bytes, len);
	data->len += len;
	data->bytes[data->len] = '\0';
}

void data_printf(struct data *data, const char *format, ...)
{
	va_list args;
	char *text;
	int len;

	va_start(args, format);
	len = vasprintf(&text, format, args);
	va_end(args);
	if (len < 0)
		die("out of memory");
	data_append(data, text, len);
	free(text);
}

static struct data read_all(FILE *file, const char *name)
{
	static u8 buffer[ZDENSE_MAX_BLOCK];
	struct data data = {};
	size_t len;

	while (file && (len = fread(buffer, 1, sizeof(buffer), file)))
		data_append(&data, buffer, len);
	if (!file || ferror(file))
		die("%s: %m", name);
	return data;
}

struct data data_from_file(const char *path)
{
	FILE *file = fopen(path, "re");
	struct data data = read_all(file, path);

	fclose(file);
	return data;
}

struct data data_from_command(const char *command, const struct data *input)
{
	struct data line = {}, output;
	FILE *in = tmpfile(), *out;

	if (!in || (input && !fwrite(input->bytes, input->len, 1, in)) ||
	    fflush(in))
		die("cannot write a temporary file: %m");
	data_printf(&line, "%s </dev/fd/%d", command, fileno(in));
	out = popen((char *)line.bytes, "r");
	output = read_all(out, command);
	if (pclose(out))
		die("'%s' failed", command);
	fclose(in);
	free(line.bytes);
	return output;
}

static size_t coded_block_size(struct coder *coder, const char *name,
			       const u8 *block, size_t len)
{
	static u8 coded[2 * ZDENSE_MAX_BLOCK], decoded[ZDENSE_MAX_BLOCK];
	size_t coded_len = sizeof(coded), decoded_len = len;

	if (coder->compress(coder, block, len, coded, &coded_len) ||
	    coder->decompress(coder, coded, coded_len, decoded, &decoded_len) ||
	    decoded_len != len || memcmp(block, decoded, len))
		die("%s did not restore a block", name);
	return coded_len;
}

size_t coded_size(const char *name, const struct data *data,
		  const struct zdense_options *options)
{
	struct coder *coder =
		library_coder_open(name, ZDENSE_MAX_BLOCK, options) ?:
			peer_coder_open(name, ZDENSE_MAX_BLOCK, NULL);
	size_t total = 0, at;

	if (!coder)
		die("%s is not built in; it needs %s", name,
		    peer_package(name) ?: "a row in codec_list.h");
	for (at = 0; at < data->len; at += ZDENSE_MAX_BLOCK)
		total += coded_block_size(coder, name, data->bytes + at,
					  min_t(size_t, data->len - at,
						ZDENSE_MAX_BLOCK));
	coder->close(coder);
	return total;
}
