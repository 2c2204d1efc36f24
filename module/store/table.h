/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The table of slots. A window is a run of slots with one lock, and all the pages
 * of a pack lie in one window. Its slots are in leaves, each of which exists only
 * while one of its slots is in use.
 */
#ifndef ZD_TABLE_H
#define ZD_TABLE_H

#include "store.h"

#define ZD_LEAF_SLOTS 64
#define ZD_WINDOW_LEAVES 16
#define ZD_WINDOW_SLOTS (ZD_WINDOW_LEAVES * ZD_LEAF_SLOTS)

enum zd_form {
	ZD_EMPTY,
	ZD_SAME,
	ZD_RAW,
	ZD_SINGLE,
	ZD_PACKED,
};

/**
 * union zd_value - what a slot of each form refers to
 * @word: %ZD_SAME: the word that fills the page
 * @raw: %ZD_RAW: a page that did not compress
 * @handle: %ZD_SINGLE: a zsmalloc object with a &struct zd_tag, and then a stream
 * @pack: %ZD_PACKED: the pack
 */
union zd_value {
	unsigned long word;
	struct zd_raw *raw;
	unsigned long handle;
	struct zd_pack *pack;
};

/**
 * struct zd_state - the rest of a slot
 * @size: %ZD_SINGLE: the bytes in the object
 * @member: %ZD_PACKED: which of the pack's pages this is
 * @age: raised by each sweep since the slot got its value
 * @form: an &enum zd_form
 * @tried: %ZD_RAW and %ZD_SINGLE: the densest tier that failed to shrink the page
 * @poor: %ZD_RAW and %ZD_SINGLE: shortages pass the page over, as those before it
 *	gained too little
 * @claimed: the slot has kept its value since the packer chose it
 */
struct zd_state {
	union {
		u16 size;
		u16 member;
	};
	u8 age;
	u8 form : 3;
	u8 tried : 2;
	u8 poor : 1;
	u8 claimed : 1;
};

/* A copy of a slot. What it refers to lasts only while the window stays locked. */
struct zd_slot {
	union zd_value value;
	struct zd_state state;
};

/* Two arrays, as one of slots would have padding. */
struct zd_leaf {
	union zd_value values[ZD_LEAF_SLOTS];
	struct zd_state states[ZD_LEAF_SLOTS];
};

/**
 * struct zd_window - a run of slots
 * @lock: guards all below, the slots, and the packs that they refer to
 * @pending: a sweep may find work here; also read without the lock
 * @used: for each leaf, the slots that are not empty
 * @leaves: NULL where there are none
 */
struct zd_window {
	spinlock_t lock; /* Never held across a sleep, or a codec. */
	bool pending;
	u8 used[ZD_WINDOW_LEAVES];
	struct zd_leaf *leaves[ZD_WINDOW_LEAVES];
};

static inline unsigned int zd_leaf_of(unsigned long index)
{
	return index / ZD_LEAF_SLOTS % ZD_WINDOW_LEAVES;
}

/* Return: the state of a slot that is not empty, to be changed in place. */
static inline struct zd_state *zd_slot_state(struct zd_window *window,
					     unsigned long index)
{
	return &window->leaves[zd_leaf_of(index)]->states[index % ZD_LEAF_SLOTS];
}

static inline struct zd_slot zd_slot_get(struct zd_window *window,
					 unsigned long index)
{
	const struct zd_leaf *leaf = window->leaves[zd_leaf_of(index)];

	lockdep_assert_held(&window->lock);
	if (!leaf)
		return (struct zd_slot){};
	return (struct zd_slot){ leaf->values[index % ZD_LEAF_SLOTS],
				 leaf->states[index % ZD_LEAF_SLOTS] };
}

int zd_table_init(struct zd_store *store);
void zd_table_destroy(struct zd_store *store);
void zd_window_set_pending(struct zd_store *store, struct zd_window *window,
			   bool pending);
void zd_slot_replace(struct zd_store *store, unsigned long index,
		     struct zd_slot slot);
int zd_slot_fill(struct zd_store *store, unsigned long index,
		 struct zd_slot slot, gfp_t gfp);
void zd_slot_mark(struct zd_store *store, unsigned long index,
		  enum zd_tier tried, bool poor);

#endif /* ZD_TABLE_H */
