// SPDX-License-Identifier: GPL-2.0-only
/* The memory of a pack: making, counting, decoding and freeing one. */
#include "internal.h"

/* Each new pack frees more than it takes, so it may draw on the kernel's reserves. */
#define GFP_PACK (ZD_GFP_NOWAIT | __GFP_MEMALLOC)

static_assert(ZD_PACK_PAGES <= BITS_PER_TYPE(u16));
static_assert(ZD_MOST_DESCRIPTOR - sizeof(struct zd_pack) <= U8_MAX);

/* The largest object that shares a page; a whole page has more overhead. */
static u32 piece_size(struct zd_store *store)
{
	return store->huge_size - 1;
}

static u32 piece_count(struct zd_store *store, u32 size)
{
	return DIV_ROUND_UP(size, piece_size(store));
}

static size_t descriptor_size(u32 pieces, u32 tail)
{
	return sizeof(struct zd_pack) + pieces * sizeof(unsigned long) + tail;
}

static u32 bytes_in_pieces(const struct zd_pack *pack)
{
	return pack->size - pack->tail;
}

static u8 *tail_of(struct zd_store *store, const struct zd_pack *pack)
{
	return (u8 *)(pack->pieces + piece_count(store, bytes_in_pieces(pack)));
}

/* Return: the tail that lets the last piece of a stream of @size bytes fill its class. */
static u32 choose_tail(struct zd_store *store, u32 size)
{
	u32 last = size % piece_size(store);
	u32 tail = min_t(u32, last,
			 (last + sizeof(long)) %
				 zd_class_step(store, ZD_PACK_PAGES));

	if (descriptor_size(piece_count(store, size - tail), tail) >
	    ZD_MOST_DESCRIPTOR)
		return 0;
	return tail;
}

/* Return: about all the RAM that a pack takes whose stream has @size bytes. */
u32 zd_pack_footprint(struct zd_store *store, u32 size)
{
	u32 tail = choose_tail(store, size), pooled = size - tail;
	u32 pieces = piece_count(store, pooled),
	    last = pooled % piece_size(store);

	if (last)
		pooled += zd_object_room(store, last, ZD_PACK_PAGES) - last;
	return pooled + pieces * ZD_OBJECT_OVERHEAD +
	       ALIGN(descriptor_size(pieces, tail), 32);
}

/* Return: 0 if the reserve is full, or -ENOMEM. */
int zd_reserve_fill(struct zd_store *store, struct zd_reserve *reserve,
		    gfp_t gfp)
{
	if (!reserve->pack)
		reserve->pack = kmalloc(ZD_MOST_DESCRIPTOR, gfp);
	while (reserve->count < ZD_RESERVE_PIECES) {
		unsigned long piece =
			zd_object_alloc(store->pool, piece_size(store), gfp);

		if (!piece)
			return -ENOMEM;
		reserve->pieces[reserve->count++] = piece;
	}
	return reserve->pack ? 0 : -ENOMEM;
}

void zd_reserve_destroy(struct zd_store *store, struct zd_reserve *reserve)
{
	while (reserve->count)
		zs_free(store->pool, reserve->pieces[--reserve->count]);
	kfree(reserve->pack);
	reserve->pack = NULL;
}

/* Free a pack that no slot refers to. */
void zd_pack_free(struct zd_store *store, struct zd_pack *pack)
{
	u32 i;

	for (i = 0; i < piece_count(store, bytes_in_pieces(pack)); i++)
		zs_free(store->pool, pack->pieces[i]);
	atomic_long_sub(pack->tail, &store->tail_bytes);
	kfree(pack);
}

/*
 * Copy a stream of @count pages into the pool. The caller says whose they are.
 * Return: the pack, which has no live page yet, or NULL if even @reserve is used up.
 */
struct zd_pack *zd_pack_make(struct zd_store *store, const u8 *stream, u32 size,
			     u32 count, struct zd_reserve *reserve)
{
	u32 tail = choose_tail(store, size),
	    pieces = piece_count(store, size - tail), i;
	struct zd_pack *pack = kmalloc(descriptor_size(pieces, tail), GFP_PACK);

	if (!pack && descriptor_size(pieces, tail) <= ZD_MOST_DESCRIPTOR)
		swap(pack, reserve->pack);
	if (!pack)
		return NULL;
	memset(pack, 0, sizeof(*pack));
	pack->crc = crc32_le(~0, stream, size);
	pack->count = count;
	pack->kept = count;

	for (i = 0; i < pieces; i++) {
		u32 len = min(size - tail - pack->size, piece_size(store));
		unsigned long piece = zd_object_alloc(
			store->pool, zd_object_room(store, len, ZD_PACK_PAGES),
			GFP_PACK);

		if (!piece && reserve->count)
			piece = reserve->pieces[--reserve->count];
		if (!piece) {
			zd_pack_free(store, pack);
			return NULL;
		}
		zd_object_write(store->pool, piece, stream + pack->size, len);
		pack->pieces[i] = piece;
		pack->size += len;
	}
	memcpy(tail_of(store, pack), stream + pack->size, tail);
	pack->size = size;
	pack->tail = tail;
	atomic_long_add(tail, &store->tail_bytes);
	return pack;
}

/* Add a pack to the counters, or with a @sign of -1 take it off. */
static void count_pack(struct zd_store *store, const struct zd_pack *pack,
		       long sign)
{
	u32 live = zd_pack_live(pack);
	u32 in_holes = (u32)pack->size * (pack->kept - live) / pack->count;
	u32 pieces = piece_count(store, bytes_in_pieces(pack));

	zd_count(store, ZD_SINGLE_PAGES + pack->tier, sign * (long)live);
	zd_count(store, ZD_SINGLE_BYTES + pack->tier, sign * pack->size);
	zd_count(store, ZD_METADATA_BYTES,
		 sign * (long)descriptor_size(pieces, 0));
	if (!pack->poor)
		zd_count_gain(store, sign, pack->size, pack->tried);
	if (zd_pack_has_holes(pack))
		zd_count(store, ZD_PACKABLE_BYTES, sign * (long)in_holes);
}

/* Count a new pack, once its live pages are known. */
void zd_pack_publish(struct zd_store *store, struct zd_pack *pack)
{
	count_pack(store, pack, 1);
}

/* Take a page out of its pack, which may free that. */
void zd_pack_leave(struct zd_store *store, struct zd_pack *pack, u32 member)
{
	count_pack(store, pack, -1);
	pack->live &= ~BIT(member);
	if (pack->live)
		count_pack(store, pack, 1);
	else
		zd_pack_free(store, pack);
}

/* As zd_slot_mark(). A tier that was @tried has also failed to gain from the holes. */
void zd_pack_mark(struct zd_store *store, struct zd_pack *pack,
		  enum zd_tier tried, bool poor)
{
	count_pack(store, pack, -1);
	if (tried != ZD_QUICK)
		pack->kept = zd_pack_live(pack);
	pack->tried = max_t(u8, pack->tried, tried);
	pack->poor |= poor;
	count_pack(store, pack, 1);
}

/* Return: the size of a workspace in which any pack can be decoded. */
size_t zd_pack_decode_work_size(struct zd_store *store)
{
	const struct zdense_codec *const *codecs = store->config.codecs;

	return max(zdense_decompress_workspace_size(codecs[ZD_WARM],
						    ZD_PACK_SIZE),
		   zdense_decompress_workspace_size(codecs[ZD_COLD],
						    ZD_PACK_SIZE));
}

/* Return: the zeroed memory that zd_opened_init() needs. */
size_t zd_opened_size(size_t work_size)
{
	return ZD_PACK_SIZE + PAGE_SIZE + sizeof(struct zd_pack) + work_size;
}

void zd_opened_init(struct zd_opened *opened, u8 *memory, size_t work_size)
{
	*opened = (struct zd_opened){
		.bytes = memory,
		.object = (void *)(memory + ZD_PACK_SIZE),
		.pack = (void *)(memory + ZD_PACK_SIZE + PAGE_SIZE),
		.work = memory + zd_opened_size(0),
		.work_size = work_size,
	};
}

/*
 * Copy a pack out of the pool, under its window's lock. Decoding works on the
 * copy, so nobody needs a reference to a pack.
 */
void zd_pack_fetch(struct zd_store *store, const struct zd_pack *pack,
		   struct zd_opened *opened)
{
	const unsigned long *piece = pack->pieces;
	u32 pooled = bytes_in_pieces(pack), done;

	*opened->pack = *pack;
	opened->pages = 0;
	for (done = 0; done < pooled; done += piece_size(store))
		zd_object_read(store->pool, *piece++, opened->bytes + done,
			       min(pooled - done, piece_size(store)));
	memcpy(opened->bytes + pooled, tail_of(store, pack), pack->tail);
}

/*
 * Decode at least the first @pages of the pack that was just fetched, over its stream.
 * Return: 0, or -EIO if it is damaged, and then no page counts as decoded.
 */
int zd_pack_decode(struct zd_store *store, struct zd_opened *opened, u32 pages)
{
	const struct zd_pack *pack = opened->pack;
	size_t len = pack->count * PAGE_SIZE;

	if (crc32_le(~0, opened->bytes, pack->size) != pack->crc ||
	    zdense_decompress_start(store->config.codecs[pack->tier],
				    opened->bytes, pack->size, opened->bytes,
				    &len, pages * PAGE_SIZE, opened->work,
				    opened->work_size) ||
	    len < pages * PAGE_SIZE)
		return -EIO;
	opened->pages = len / PAGE_SIZE;
	return 0;
}
