/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The packer works on one window at a time. A scan ages the slots, and lists those
 * that are due for a denser tier. Each later step makes one pack from the list.
 * Meanwhile the slots may be read, written and freed as ever.
 */
#ifndef ZD_PACKER_H
#define ZD_PACKER_H

#include "pack.h"
#include "table.h"

enum zd_cause {
	ZD_FOR_PRESSURE,
	ZD_FOR_SHORTAGE,
	ZD_FOR_IDLENESS,
	ZD_FOR_REQUEST,
};

/**
 * struct zd_sweep - how a scan treats a window
 * @due: for each tier of packs, the age from which a page belongs there; more
 *	than %U8_MAX for never
 * @skips_warm: a single page that is due for either tier goes to the cold one
 * @skips_cold: no page becomes cold, though cold packs still have their holes closed
 * @cause: why it is done. Pressure raises each age by one, and all else doubles it.
 *	A request closes even a single hole, and fills up any pack that is not full.
 */
struct zd_sweep {
	u16 due[ZD_TIERS];
	bool skips_warm;
	bool skips_cold;
	enum zd_cause cause;
};

/**
 * struct zd_candidate - a page on the list
 * @owner: its owner
 * @order: its place in the high half; the low half keeps an old pack together
 * @slot: its position in the window
 * @tier: the tier that it is due for
 * @filler: it is in a short pack, and moves only if other pages can join it
 */
struct zd_candidate {
	u64 owner;
	u32 order;
	u16 slot;
	u8 tier;
	bool filler;
};

/**
 * struct zd_packer - the packer, guarded by the lock in &struct zd_policy
 * @first: the first slot of the window that was scanned last
 * @cause: why it was scanned
 * @next: the first candidate that is yet to be packed
 * @count: the number of candidates
 * @poor_run: in a shortage, the pages to be passed over after the next poor pack
 * @skipping: those that are still to be passed over after the last one
 * @poor_owner: that pack's owner, as only its pages are
 * @last_id: the id of the newest pack
 * @source_id: the pack from which a page was last gathered since the scan, or 0
 * @source_share: a page's share of that pack's RAM, before any was moved
 * @opened: for decoding old packs and checking new ones; also the encoder's buffers
 * @pages: %ZD_PACK_SIZE bytes, in which a pack's pages are gathered. The
 *	buffers of @opened follow them. NULL while there is nothing to pack.
 * @reserve: lets packing go on when no memory is free
 * @candidates: in the order in which they are to be packed
 */
struct zd_packer {
	unsigned long first;
	enum zd_cause cause;
	unsigned int next;
	unsigned int count;
	unsigned int poor_run;
	unsigned int skipping;
	u64 poor_owner;
	u64 last_id;
	u64 source_id;
	u32 source_share;
	struct zd_opened opened;
	u8 *pages;
	struct zd_reserve reserve;
	struct zd_candidate candidates[ZD_WINDOW_SLOTS];
};

/*
 * The time that a pack takes to decode, and its size, tell something of all its
 * pages. So pages of different owners must never meet in one.
 */
static inline bool zd_may_share(const struct zd_candidate *a,
				const struct zd_candidate *b)
{
	return a->owner && a->owner == b->owner && a->tier == b->tier;
}

/* It can scan and pack only if this is true. May be called without the lock. */
static inline bool zd_packer_ready(const struct zd_packer *packer)
{
	return READ_ONCE(packer->pages);
}

static inline bool zd_packer_busy(const struct zd_packer *packer)
{
	return packer->next < packer->count;
}

/* scan.c */
void zd_packer_scan(struct zd_store *store, unsigned long number,
		    const struct zd_sweep *sweep);

/* packer.c */
size_t zd_packer_buffers_size(struct zd_store *store);
u8 *zd_packer_swap_buffers(struct zd_store *store, u8 *memory);
int zd_packer_init(struct zd_store *store);
void zd_packer_destroy(struct zd_store *store);
int zd_packer_step(struct zd_store *store);

#endif /* ZD_PACKER_H */
