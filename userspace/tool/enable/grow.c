// SPDX-License-Identifier: GPL-2.0-only
/*
 * The process zdense-grow, which keeps the size of swap close to what RAM can hold.
 *
 * earlyoom and systemd-oomd act when nine tenths of swap are used. The free slots up
 * to that mark are the "slack". When it runs low, a spare device becomes swap, with
 * as many slots as would fit into RAM if no further page compressed. Once RAM has no
 * such room, the slack runs out and the killer acts. Such a device also cannot keep pages
 * from a disk of the same priority for long.
 *
 * enable adds the spare devices and enters them in the journal beforehand, so
 * nothing is written to a disk from here, and a kill at any point does no harm.
 */
#include <math.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "change.h"
#include "device.h"
#include "durable.h"
#include "plan.h"

#define MARK 0.9

/* This share of the RAM is left to the pages that programs are working on. */
#define WORKING_SHARE 0.1

/* Below this ratio, more slots would only use up the RAM. */
#define LEAST_RATIO 1.1

/* No more of a disk is filled before a killer acts, which needs time to do so. */
#define FULLEST_DISK 0.98

/* The pauses are such that swap which fills at this rate cannot use up the slack. */
#define BYTES_PER_US 4096
#define BUSY_PAUSE_US 20e3
#define IDLE_PAUSE_US 100e3
#define LONGEST_PAUSE_US 1e6

/**
 * struct level - how full swap and RAM are; sizes are in bytes
 * @ram: all RAM
 * @room: the RAM that could still be given to swapped pages
 * @size: of all swap
 * @used: of all swap
 * @held: the part of @used that is in RAM
 * @pool: the RAM that takes
 * @packable: the part of @pool that packing may free
 * @due: what the disks should still take before a killer acts
 * @has_equal: a disk has the priority -1, and nothing can stand behind it
 * @compresses: the pages of some device do
 * @spares: the number of spare devices
 * @added: and of those that are swap
 * @lowest: and of those that have the priority -1
 */
struct level {
	double ram;
	double room;
	double size;
	double used;
	double held;
	double pool;
	double packable;
	double due;
	bool has_equal;
	bool compresses;
	unsigned int spares;
	unsigned int added;
	unsigned int lowest;
};

/* Zero pages and those in zswap take a slot, but never reach the device. */
static void add_device_level(struct level *level, const struct swap_area *area)
{
	const char *path = system_string("/sys/block/%s", area->zram);
	double pool;

	if (sscanf(system_read("%s/mm_stat", path), "%*f %*f %lf", &pool) != 1)
		return;
	level->held += area->used;
	level->pool += pool;
	/* A device's first few pages tell little, and their slots are taken ahead. */
	level->compresses |= area->used > area->size / 4 &&
			     area->used > LEAST_RATIO * pool;
	level->packable +=
		figure_in(system_read("%s/pack_stat", path), "packable_bytes ");
}

/*
 * Without zdense, a killer would let a disk fill up to the mark. It gets a little more
 * here, for the RAM that the devices and the kernel's reserve cost if nothing compresses.
 */
static void add_disk_level(struct level *level, const struct swap_area *area)
{
	double share = fmin(MARK * area->size + level->ram / LEAST_SHARE,
			    FULLEST_DISK * area->size);

	level->due += fmax(0, share - area->used);
	level->has_equal |= area->priority == -1;
}

static double ratio(const struct level *level)
{
	return fmax(1, level->held / (level->pool + 1));
}

/*
 * A device packs only when RAM is all but gone, and the killer should act before that.
 * So packing counts as room only on the way to an ample size that it can reach, or until
 * as much is saved as by zram of the @front device's size: zstd halves text that single
 * pages shrink less.
 */
static double room_by_packing(const struct level *level, double front)
{
	double to_hold = AMPLE_TIMES_RAM * level->ram - level->used;
	double to_save = front / 2 - (level->held - level->pool);

	if (to_hold > 0 &&
	    to_hold < (level->room + level->packable) * ratio(level))
		return level->packable;
	return fmin(level->packable, 2 * fmax(0, to_save));
}

static struct level measure_level(const struct journal *journal)
{
	struct level level = { .ram = memory_figure("MemTotal") };
	const struct swap_area *area;
	const struct entry *entry;
	double front = 0;

	level.room =
		memory_figure("MemAvailable") + memory_figure("Active(anon)") +
		memory_figure("Inactive(anon)") - WORKING_SHARE * level.ram;
	for_each_entry(entry, journal, ENTRY_SPARE)
		level.spares++;
	for (area = read_swap_areas(); area; area = area->next) {
		level.size += area->size;
		level.used += area->used;
		if (!area->zram) {
			add_disk_level(&level, area);
			continue;
		}
		if (journal_find(journal, ENTRY_SPARE, area->zram)) {
			level.added++;
			level.lowest += area->priority == -1;
		} else {
			front += area->size;
		}
		add_device_level(&level, area);
	}
	/*
	 * The slots beyond the mark need RAM too. earlyoom weighs the available RAM against
	 * the resident pages, so it may not act before swap is full and those stay.
	 */
	level.room -= level.pool * (1 - MARK) / MARK;
	level.room = fmax(0, level.room);
	level.room += room_by_packing(&level, front);
	return level;
}

/*
 * The spare devices must not run out before the RAM does. So each gets at least its
 * share of what would fit at the ratio seen so far.
 *
 * Return: the slack that is worth having.
 */
static double wanted_slack(const struct level *level)
{
	double most = fmin(level->room * ratio(level),
			   MOST_TIMES_RAM * level->ram - level->used);

	if (!level->compresses)
		return 0;
	return fmax(fmin(level->room, most),
		    most / max(level->spares - level->added, 1U));
}

static double slack(const struct level *level)
{
	return MARK * level->size - level->used;
}

/* Swap that is hardly used never has too little slack, even after "swapoff -a". */
static double least_slack(const struct level *level)
{
	return fmin(fmax(wanted_slack(level), level->ram / LEAST_SHARE),
		    level->size) /
	       2;
}

/*
 * If RAM has no room for the table of new slots, Linux 7.3 tries areas of equal priority
 * in turn for ever. Noise can bring that about once swap in RAM has more free slots than
 * the kernel's reserve is made for. So equals are safe only while swap has not grown.
 *
 * Return: whether the next device is to be a disk's equal, and leave that its pages.
 */
static bool yields(const struct level *level)
{
	return level->has_equal && level->due && !level->compresses &&
	       level->added == level->lowest;
}

static bool has_priority(int priority)
{
	const struct swap_area *area;

	for (area = read_swap_areas(); area; area = area->next)
		if (area->priority == priority)
			return true;
	return false;
}

/* Older kernels turn -1 into a priority below all others, so there it is always free. */
static int choose_priority(const struct level *level)
{
	int priority = -1;

	while (!yields(level) && has_priority(priority))
		priority++;
	return priority;
}

/*
 * A tenth of the devices lies beyond the mark, so a killer would leave that much more of
 * a disk unused. Whatever the data, spare devices make up for it. The first also shows
 * whether pages have begun to compress.
 *
 * Return: the size of the device to add, or 0 if none is needed or would fit.
 */
static uint64_t next_size(const struct level *level)
{
	double wanted = wanted_slack(level);
	/* Swap that is past the mark stays so, unless RAM has room. */
	double size = wanted > 0 ? (wanted - slack(level)) / MARK : 0;
	/* Beside its equal, a disk may get only every other page. */
	double due = level->due * (level->has_equal ? 2 : 1);
	double least = level->ram / LEAST_SHARE, for_disks = 0;

	if (level->added == level->spares || slack(level) >= least_slack(level))
		return 0;
	if (due && choose_priority(level) < 0)
		for_disks = (due - slack(level)) / MARK;
	if (size >= least || !level->added)
		return ALIGN((uint64_t)fmax(fmax(size, for_disks), least), MIB);
	return for_disks > least / 8 ? ALIGN((uint64_t)for_disks, MIB) : 0;
}

/*
 * Among equals, the kernel gives an SSD or a device in RAM a whole cluster in its turn,
 * but a rotating disk one page. A device that yields is called rotating too, so a disk of
 * either kind gets at least as many pages.
 */
static void grow(const struct level *level, const struct journal *journal,
		 uint64_t size)
{
	const struct entry *entry;

	for_each_entry(entry, journal, ENTRY_SPARE) {
		struct setup setup = { .algorithms = entry->value,
				       .size = size,
				       .priority = choose_priority(level) };
		struct zram zram = read_zram(entry->key);

		/* An earlier process may have been killed with it half set up. */
		if (zram.area || (zram.size && reset_device(zram.name, "")) ||
		    read_zram(zram.name).size)
			continue;
		label_setup(&setup, zram.name);
		if (set_rotational(zram.name, yields(level)) ||
		    swap_on(zram.name, &setup))
			reset_device(zram.name, "");
		return;
	}
}

/* Return: the emptiest spare device that is not needed and can be drained, or NULL. */
static const char *find_needless(const struct level *level,
				 const struct journal *journal)
{
	const struct swap_area *area, *best = NULL;
	struct room room;
	struct zram zram;

	for (area = read_swap_areas(); area; area = area->next) {
		struct level without = *level;

		if (!area->zram ||
		    !journal_find(journal, ENTRY_SPARE, area->zram))
			continue;
		/* Swap has grown, so a disk's equal must go; see yields(). */
		if (area->priority == -1 && level->has_equal &&
		    level->added > level->lowest)
			return area->zram;
		without.size -= area->size;
		/* The margin keeps a device from coming and going. */
		if (slack(&without) >= 1.5 * least_slack(&without) &&
		    (!best || area->used < best->used))
			best = area;
	}
	if (!best)
		return NULL;
	room = measure_room();
	zram = read_zram(best->zram);
	return zram.area && take_room(&room, &zram, false) ? zram.name : NULL;
}

/* Return: whether a device has gone, after which the next may go at once. */
static bool adjust(void)
{
	int lock = try_lock_journal();
	struct journal journal = journal_read();
	struct level level = measure_level(&journal);
	uint64_t size = next_size(&level);
	const char *name = find_needless(&level, &journal);
	bool has_shrunk = false;

	if (lock < 0)
		return false;
	if (size)
		grow(&level, &journal, size);
	else if (name)
		has_shrunk = !swap_off(name) && !reset_device(name, "");
	close(lock);
	return has_shrunk;
}

/*
 * The kernel lets a real-time process allocate from its reserve, where others must
 * first reclaim. But once reclaim frees nothing, such a process would keep the
 * processor from the killer's victim.
 */
static void set_priority(const struct level *level)
{
	bool frees = level->compresses || level->due;
	struct sched_param param = { frees && slack(level) > 0 };

	sched_setscheduler(0,
			   SCHED_RESET_ON_FORK |
				   (param.sched_priority ? SCHED_RR :
							   SCHED_OTHER),
			   &param);
}

/**
 * keep_growing() - add and take away spare devices, for as long as there are any
 *
 * Return: the exit status.
 */
int keep_growing(void)
{
	double last_used = 0, shortest;

	/* It has to work just when memory is short. */
	mlockall(MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT);
	write_setting("/proc/self/oom_score_adj", "-1000");
	prctl(PR_SET_NAME, GROWER);
	for (;; system_close()) {
		struct journal journal = journal_read();
		struct level level = measure_level(&journal);

		if (!level.spares && !journal.damaged_line)
			return EXIT_SUCCESS;
		set_priority(&level);
		/* Most rounds change nothing, and so leave the lock alone. */
		if ((next_size(&level) || find_needless(&level, &journal)) &&
		    adjust())
			continue;
		shortest = level.used > last_used ? BUSY_PAUSE_US :
						    IDLE_PAUSE_US;
		last_used = level.used;
		usleep(fmin(fmax(slack(&level) / BYTES_PER_US, shortest),
			    LONGEST_PAUSE_US));
	}
}
