// SPDX-License-Identifier: GPL-2.0-only
/* Opens the algorithms by name, and times single calls. */
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include <linux/zdense.h>

#include "../common/message.h"
#include "bench.h"

static const char *after_prefix(const char *name, const char *prefix)
{
	size_t len = strlen(prefix);

	return strncmp(name, prefix, len) ? NULL : name + len;
}

const char *library_name(const char *name)
{
	return after_prefix(name, "scalar:") ?: name;
}

/* Return: a new coder; exits with a message if there is no such algorithm. */
struct coder *open_coder(const struct bench *bench,
			 const struct contender *contender)
{
	const char *name = contender->name;
	struct coder *coder;

	if (contender->kernel_name) {
		coder = kernel_coder_open(contender->kernel_name, true);
		if (!coder)
			exit(EXIT_FAILURE);
	} else if (contender->is_peer) {
		coder = peer_coder_open(name, bench->block_size,
					bench->dictionary);
		if (!coder)
			die("%s is not in this build; install %s and build again",
			    name, peer_package(name));
	} else {
		coder = library_coder_open(library_name(name),
					   bench->block_size,
					   &contender->options);
		if (!coder)
			die_usage("unknown algorithm '%s'", name);
	}
	return coder;
}

/* Exits with a message unless the algorithm has all of the parameters. */
static void take_parameters(const struct bench *bench,
			    struct contender *contender)
{
	settings_add(&contender->settings, bench->parameters);
	settings_apply(&contender->settings, library_name(contender->name),
		       &contender->options);
}

/* Return: the contender of that name, valid until another one is added. */
struct contender *add_contender(struct bench *bench, const char *name)
{
	const struct zdense_codec *codec = zdense_find(library_name(name));
	struct contender new = {
		.options.flags = library_name(name) != name ? ZDENSE_SCALAR : 0,
		.context_size = UNKNOWN_SIZE,
		.table_size = UNKNOWN_SIZE,
	};
	size_t i;

	for (i = 0; i < bench->contender_count; i++)
		if (!strcmp(name, bench->contenders[i].name))
			return &bench->contenders[i];

	new.name = xasprintf("%s", name);
	new.kernel_name = after_prefix(new.name, "kernel:");
	new.is_peer = peer_package(name);
	if (bench->parameters && zdense_param_at(codec, 0))
		take_parameters(bench, &new);
	new.coder = open_coder(bench, &new);
	if (new.kernel_name) {
		new.device = kernel_device_open(true);
		if (new.device < 0)
			exit(EXIT_FAILURE);
	} else if (new.is_peer) {
		new.context_size = peer_context_size(new.coder);
	} else {
		new.context_size =
			zdense_workspace_size(codec, bench->block_size);
		new.table_size = zdense_table_size(codec);
	}
	bench->contenders =
		xreallocarray(bench->contenders, i + 1, sizeof(new));
	bench->contenders[bench->contender_count++] = new;
	return &bench->contenders[i];
}

void add_default_contenders(struct bench *bench)
{
	const char *name;
	size_t i;

	for (i = 0; zdense_codec_at(i); i++)
		add_contender(bench, zdense_name(zdense_codec_at(i)));
	for (i = 0; (name = peer_name_at(i)); i++)
		if (peer_is_built_in(name) &&
		    (bench->dictionary || !peer_needs_dictionary(name)))
			add_contender(bench, name);
}

/* If no algorithm has parameters, the first one's refusal names the cause. */
void check_parameters_are_taken(struct bench *bench)
{
	size_t i;

	for (i = 0; i < bench->contender_count; i++)
		if (bench->contenders[i].settings.count)
			return;
	if (bench->parameters)
		take_parameters(bench, bench->contenders);
}

void free_contenders(struct bench *bench)
{
	size_t i, state;

	for (i = 0; i < bench->contender_count; i++) {
		struct contender *contender = &bench->contenders[i];

		if (contender->kernel_name)
			close(contender->device);
		contender->coder->close(contender->coder);
		for (state = 0; state < CACHE_STATES; state++) {
			free(contender->ns[state][COMPRESS]);
			free(contender->ns[state][DECOMPRESS]);
		}
		settings_free(&contender->settings);
		free(contender->coded_len);
		free(contender->method);
		free(contender->name);
	}
	free(bench->contenders);
}

u64 now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

/* The kernel's own clock leaves out the system call and the copying. */
static int timed_kernel_call(const struct contender *contender,
			     enum direction direction, const void *src,
			     size_t src_len, void *dst, size_t *dst_len,
			     u64 *ns)
{
	struct zdense_ioc_timing timing = {
		.request.src = (uintptr_t)src,
		.request.src_len = src_len,
		.request.dst = (uintptr_t)dst,
		.request.dst_len = *dst_len,
		.op = direction == COMPRESS ? ZDENSE_IOC_OP_COMPRESS :
					      ZDENSE_IOC_OP_DECOMPRESS,
		.loops = 1,
	};

	snprintf(timing.request.name, sizeof(timing.request.name), "%s",
		 contender->kernel_name);
	if (ioctl(contender->device, ZDENSE_IOC_TIME, &timing))
		return -errno;
	*dst_len = timing.request.dst_len;
	*ns = timing.best_ns;
	return 0;
}

/* As the coder's own functions; lowers *@ns to the time taken, never to 0. */
int timed_call(const struct contender *contender, enum direction direction,
	       const void *src, size_t src_len, void *dst, size_t *dst_len,
	       u32 *ns)
{
	struct coder *coder = contender->coder;
	u64 taken = 0, start;
	int err;

	if (contender->kernel_name) {
		err = timed_kernel_call(contender, direction, src, src_len, dst,
					dst_len, &taken);
	} else {
		/* The first reading brings the clock's code into the cache. */
		now_ns();
		start = now_ns();
		err = coder_function(coder, direction)(coder, src, src_len, dst,
						       dst_len);
		taken = now_ns() - start;
	}
	*ns = clamp(taken, 1, *ns ?: U32_MAX);
	return err;
}
