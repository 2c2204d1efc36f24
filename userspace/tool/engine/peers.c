// SPDX-License-Identifier: GPL-2.0-only
/* Finds and opens a peer, and gives it its memory. */
#include "../common/message.h"
#include "peer/peer.h"

static const struct peer_kind *find_kind(const char *name)
{
	const struct peer_kind *kind;

	for (kind = peer_kinds; kind->name; kind++)
		if (!strcmp(name, kind->name))
			return kind;
	return NULL;
}

/* Return: a peer's name, built in or not; NULL past the last one. */
const char *peer_name_at(size_t index)
{
	const struct peer_kind *kind = peer_kinds;

	while (index-- && kind->name)
		kind++;
	return kind->name;
}

/* Return: Debian's package that a peer is built with; NULL if it is no peer. */
const char *peer_package(const char *name)
{
	const struct peer_kind *kind = find_kind(name);

	return kind ? kind->package : NULL;
}

bool peer_is_built_in(const char *name)
{
	const struct peer_kind *kind = find_kind(name);

	return kind && kind->open;
}

bool peer_needs_dictionary(const char *name)
{
	const struct peer_kind *kind = find_kind(name);

	return kind && kind->needs_dictionary;
}

/**
 * peer_coder_open() - open a peer
 * @name: its name; "zstd" is level 3
 * @max_len: the longest uncompressed buffer, at most %ZDENSE_MAX_BLOCK
 * @dictionary: NULL if there is none; a peer that needs one then exits
 *
 * Give its compress() room for @max_len + @max_len / 8 + 1024 bytes.
 *
 * Return: the coder, or NULL, without a message, if it is not built in.
 */
struct coder *peer_coder_open(const char *name, size_t max_len,
			      const struct dictionary *dictionary)
{
	const struct peer_kind *kind = find_kind(name);
	struct peer_setup setup = { .max_len = max_len };
	struct peer *peer;

	if (!peer_is_built_in(name))
		return NULL;
	if (kind->needs_dictionary) {
		if (!dictionary)
			die_usage(
				"%s needs a dictionary, as in 'zdense bench --dictionary FILE'",
				name);
		setup.dictionary = *dictionary;
	}
	setup.level = kind->level;
	peer = kind->open(&setup);
	peer->level = kind->level;
	return &peer->coder;
}

size_t peer_context_size(const struct coder *coder)
{
	return ((const struct peer *)coder)->context_size;
}

static void peer_close(struct coder *coder)
{
	free(coder);
}

struct peer *peer_alloc(size_t context_size, coder_fn compress,
			coder_fn decompress)
{
	struct peer *peer = xzalloc(sizeof(*peer) + context_size);

	peer->coder.engine = "peer";
	peer->coder.compress = compress;
	peer->coder.decompress = decompress;
	peer->coder.close = peer_close;
	peer->context_size = context_size;
	return peer;
}

/* Return: the next @size bytes of the context, or NULL if it is used up. */
void *peer_take(struct peer *peer, size_t size)
{
	size_t start = ALIGN(peer->used, PEER_ALIGN);

	if (start + size > peer->context_size)
		return NULL;
	peer->used = start + size;
	return peer->context + start;
}
