// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: store-reset-test COUNT [FIRST_SEED]
 * Reset a device, give it a size again and at last remove it, under the seeded scheduler.
 * Meanwhile it is opened and used, and its thread, reclaim, the OOM killer and a request
 * all pack it. This runs the driver's own device.c and pressure.c.
 */
#include "driver_shim.h"

#include "../../../module/core/context.h"
#include "../../../module/swap/device.h"
#include "../tap.h"
#include "schedules.h"

#define SLOTS 4
#define USERS 2
#define OPENS 3
#define CALLS_AN_OPEN 4
#define RECLAIMS 6
#define REQUESTS 2
#define RESETS 2

/* All but the one that resets. */
#define OTHER_TASKS (USERS + 2)

const struct block_device_operations zd_disk_operations;

static struct zd_store_config toys;
static struct zd_device *device;
static struct history histories[SLOTS];
static unsigned int tasks_done;

/* Over all schedules, the resets that were refused, and those that met work to do. */
static unsigned long refused, interrupted;

const struct zdense_codec *zd_codec_get(const char *name)
{
	if (!strcmp(name, "zdense"))
		return toys.codecs[ZD_WARM];
	return toys.codecs[strcmp(name, "zdense-max") ? ZD_QUICK : ZD_COLD];
}

void zd_codec_put(const struct zdense_codec *codec)
{
}

static void end_task(void)
{
	tasks_done++;
	scheduler_changed();
}

static void add_openers(int change)
{
	mutex_lock(&device->disk->open_mutex);
	device->disk->openers += change;
	mutex_unlock(&device->disk->open_mutex);
}

/* As in disk.c, a request fails if the device has no store. */
static void request(u64 *random)
{
	struct zd_store *store = READ_ONCE(device->store);
	u32 slot = pick(random, SLOTS), kind = pick(random, 8);

	if (store && kind < 4)
		CHECK(!record_write(&histories[slot], store, slot, random));
	else if (store && kind < 7)
		record_read(&histories[slot], store, slot);
	else if (store)
		record_free(&histories[slot], store, slot);
}

static void use(u64 random)
{
	u32 opens, i;

	for (opens = 0; opens < OPENS; opens++) {
		add_openers(1);
		for (i = 0; i < CALLS_AN_OPEN; i++)
			request(&random);
		add_openers(-1);
	}
	end_task();
}

static void reclaim(u64 random)
{
	u32 i;

	for (i = 0; i < RECLAIMS; i++)
		if (pick(&random, 2))
			shim_shrink();
		else
			shim_notify_oom();
	end_task();
}

static void ask_to_pack(u64 random)
{
	u32 i;

	for (i = 0; i < REQUESTS; i++) {
		int err = zd_device_pack_all(device);

		CHECK(!err || err == -EINVAL);
	}
	end_task();
}

/* Only the task that resets calls this, so the store stays. */
static void set_size(void)
{
	CHECK(!zd_device_set_size(device, SLOTS));
	overstate_gain(device->store, 1);
}

/* To the slots, a reset is a write of version 0. */
static bool try_reset(void)
{
	struct call call = { .start = scheduler_step(), .writes = true };
	bool has_work = zd_store_pending(device->store);
	int err = zd_device_reset(device);
	u32 slot;

	CHECK(!err || err == -EBUSY);
	refused += !!err;
	interrupted += !err && has_work;
	call.end = scheduler_step();
	for (slot = 0; !err && slot < SLOTS; slot++)
		history_add(&histories[slot], call);
	return !err;
}

static void administer(u64 random)
{
	u32 resets, i;

	set_size();
	for (i = 0; i < 2 * SLOTS; i++)
		request(&random);
	for (i = 0; i < USERS; i++)
		scheduler_add(use, scheduler_seed());
	scheduler_add(reclaim, scheduler_seed());
	scheduler_add(ask_to_pack, scheduler_seed());
	for (resets = i = 0; resets < RESETS && i < 8; i++) {
		if (try_reset()) {
			set_size();
			resets++;
		}
	}

	/* A thread that has missed a wake-up sleeps with work to do. */
	scheduler_wait_until(tasks_done == OTHER_TASKS);
	if (pick(&random, 2)) {
		scheduler_wait_until(shim_thread.asleep);
		CHECK(!zd_store_pending(device->store));
	}
	for (i = 0; i < SLOTS; i++) {
		record_read(&histories[i], device->store, i);
		check_history(&histories[i]);
	}
	scheduler_add(reclaim, scheduler_seed());
	CHECK(!zd_device_remove(device));
}

static void run_schedule(u64 seed)
{
	toys = start_run(SLOTS, 1);
	tasks_done = 0;
	device = zd_device_add(0, 0);
	CHECK(!IS_ERR(device));
	scheduler_add(administer, zd_random64(&seed));
	scheduler_run(zd_random64(&seed));
}

int main(int argc, char **argv)
{
	u64 count;

	shim_hooks.free = quarantine;
	count = run_schedules(argc, argv, run_schedule);
	tap_result(
		count < 1000 || min(refused, interrupted) >= count / 10,
		"%llu schedules; %lu resets met work to do, and %lu were refused",
		count, interrupted, refused);
	return tap_done();
}
