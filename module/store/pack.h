/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A pack: pages of one owner, coded as one block. zsmalloc holds nothing larger than
 * a page, so the stream is cut into pieces. What would spill over into a larger size
 * class stays in the descriptor, as its "tail". The stream never changes. A page that is
 * freed or moved leaves a hole, and the last one to leave frees the pack.
 */
#ifndef ZD_PACK_H
#define ZD_PACK_H

#include "store.h"

#define ZD_PACK_SIZE ZDENSE_MAX_BLOCK
#define ZD_PACK_PAGES ((unsigned int)(ZD_PACK_SIZE / PAGE_SIZE))

/* Sizes of objects and streams are kept in 16 bits. */
static_assert(PAGE_SIZE <= ZD_PACK_SIZE);

/* Enough for any pack that has shrunk by a sixth, or for a lone page. */
#define ZD_RESERVE_PIECES (ZD_PACK_PAGES + 1)

/* What zsmalloc takes for an object besides its bytes: a handle, twice. */
#define ZD_OBJECT_OVERHEAD (2 * sizeof(long))

/* No descriptor is larger. Beyond this, the sizes of kmalloc() lie far apart. */
#define ZD_MOST_DESCRIPTOR 256

/**
 * struct zd_pack - a pack, guarded by the lock of its window
 * @id: no other pack of the store has ever had it, and it is not 0
 * @owner: that of all its pages
 * @crc: of the stream
 * @size: the stream's length
 * @place: that of its first page
 * @live: a bit for each page that a slot still refers to
 * @count: the pages in the stream
 * @kept: how many were live when packing them was last tried
 * @tier: the one whose codec made the stream
 * @tried: the densest tier that has been tried on these pages
 * @poor: as in &struct zd_state
 * @tail: how many of the stream's last bytes lie here, after @pieces
 * @decodes: how often a read has decoded it, up to %U8_MAX
 * @reached: the pages that the last of those asked for
 * @pieces: zsmalloc handles
 */
struct zd_pack {
	u64 id;
	u64 owner;
	u32 crc;
	u16 size;
	u16 place;
	u16 live;
	u8 count;
	u8 kept;
	u8 tier : 2;
	u8 tried : 2;
	u8 poor : 1;
	u8 tail;
	u8 decodes;
	u8 reached;
	unsigned long pieces[];
};

/**
 * struct zd_reserve - memory for one pack, for when no other can be had
 * @pack: a descriptor of the largest size, or NULL
 * @pieces: objects of the largest size
 * @count: their number
 */
struct zd_reserve {
	struct zd_pack *pack;
	unsigned long pieces[ZD_RESERVE_PIECES];
	unsigned int count;
};

/**
 * struct zd_opened - a pack on its way from the pool to plain pages
 * @pack: a copy of its descriptor, without the pieces, which may be gone by now
 * @bytes: %ZD_PACK_SIZE bytes for its stream, and then for its pages
 * @object: room for a single page's object; zd_pack_fetch() may overwrite it
 * @pages: how many of them have been decoded
 * @work: a workspace for the codecs
 * @work_size: its size
 */
struct zd_opened {
	struct zd_pack *pack;
	u8 *bytes;
	struct zd_tag *object;
	unsigned int pages;
	void *work;
	size_t work_size;
};

static inline unsigned int zd_pack_live(const struct zd_pack *pack)
{
	return hweight32(pack->live);
}

/* Closing one hole in a full pack would cost more than it is worth. */
static inline bool zd_pack_has_holes(const struct zd_pack *pack)
{
	return 8 * (pack->kept - zd_pack_live(pack)) >= pack->kept;
}

int zd_reserve_fill(struct zd_store *store, struct zd_reserve *reserve,
		    gfp_t gfp);
void zd_reserve_destroy(struct zd_store *store, struct zd_reserve *reserve);

u32 zd_pack_footprint(struct zd_store *store, u32 size);
struct zd_pack *zd_pack_make(struct zd_store *store, const u8 *stream, u32 size,
			     u32 count, struct zd_reserve *reserve);
void zd_pack_free(struct zd_store *store, struct zd_pack *pack);
void zd_pack_publish(struct zd_store *store, struct zd_pack *pack);
void zd_pack_leave(struct zd_store *store, struct zd_pack *pack, u32 member);
void zd_pack_mark(struct zd_store *store, struct zd_pack *pack,
		  enum zd_tier tried, bool poor);

size_t zd_pack_decode_work_size(struct zd_store *store);
size_t zd_opened_size(size_t work_size);
void zd_opened_init(struct zd_opened *opened, u8 *memory, size_t work_size);
void zd_pack_fetch(struct zd_store *store, const struct zd_pack *pack,
		   struct zd_opened *opened);
int zd_pack_decode(struct zd_store *store, struct zd_opened *opened, u32 pages);

#endif /* ZD_PACK_H */
