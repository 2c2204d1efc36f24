// SPDX-License-Identifier: GPL-2.0-only
/*
 * Loading and set-up when memory runs out, in the debug kernel. Each step is
 * tried with more and more memory until it works; no failure may leave a trace.
 */
#include <sys/syscall.h>
#include <sys/utsname.h>

#include "dense.h"
#include "harness.h"

#define INJECT "/sys/kernel/debug/"
#define ENOUGH 100000

/**
 * struct step - something that allocates
 * @attempt: returns whether it worked
 * @undo: brings back the state before, whether it worked or not
 * @name: of a module or an algorithm
 */
struct step {
	bool (*attempt)(const char *name);
	void (*undo)(const char *name);
	const char *name;
};

/* Fail the @nth allocation alone. Return: whether there were that many. */
static bool fail_nth(const struct step *step, int nth, bool *worked)
{
	int fd = open("/proc/self/fail-nth", O_RDWR);
	char left[16] = "";

	dprintf(fd, "%d", nth);
	*worked = step->attempt(step->name);
	if (pread(fd, left, sizeof(left) - 1, 0) < 0 || write(fd, "0", 1) < 0)
		abort();
	close(fd);
	return !atoi(left);
}

/* Fail all after @pages, as kvmalloc() would get over a single failure. */
static bool fail_after(const struct step *step, int pages)
{
	int fd = open("/proc/self/make-it-fail", O_WRONLY);
	bool worked;

	write_number(INJECT "fail_page_alloc/space", pages);
	if (write(fd, "1", 1) < 0)
		abort();
	worked = step->attempt(step->name);
	if (write(fd, "0", 1) < 0)
		abort();
	close(fd);
	return worked;
}

static void sweep(struct __test_metadata *_metadata, struct step step)
{
	int n, refusals = 0;
	bool worked, failed;

	/* Once with plenty, to fault in this program's own pages. */
	ASSERT_TRUE(step.attempt(step.name));
	step.undo(step.name);

	for (n = 1, failed = true; failed; n += 1 + n / 24) {
		failed = fail_nth(&step, n, &worked);
		refusals += !worked;
		step.undo(step.name);
	}
	EXPECT_TRUE(worked);
	for (n = 0, worked = false; !worked; n += 4 + n / 24) {
		ASSERT_GT(ENOUGH, n);
		worked = fail_after(&step, n);
		refusals += !worked;
		step.undo(step.name);
	}
	TH_LOG("%s: refused %d times", step.name, refusals);
	EXPECT_LT(0, refusals);
}

static bool load(const char *module)
{
	struct utsname kernel;
	char path[256];
	int fd, result;

	uname(&kernel);
	snprintf(path, sizeof(path), "/lib/modules/%s/%s.ko", kernel.release,
		 module);
	fd = open(path, O_RDONLY);
	result = syscall(SYS_finit_module, fd, "", 0);
	close(fd);
	return !result;
}

static void unload_wholly(const char *module)
{
	char entry[64];

	if (module_loaded(module) && unload(module))
		abort();
	snprintf(entry, sizeof(entry), "module       : %s\n", module);
	if (strstr(read_file("/proc/crypto"), entry))
		abort();
}

TEST(loading)
{
	sweep(_metadata, (struct step){ load, unload_wholly, "zdense" });
	shell("modprobe zdense");
	sweep(_metadata, (struct step){ load, unload_wholly, "zdense_extra" });
	sweep(_metadata, (struct step){ load, unload_wholly, "zdense_ioctl" });
}

static void unload_with_devices(const char *module)
{
	unload_wholly(module);
	if (!access(DENSE, F_OK) || !access(DENSE_CONTROL, F_OK) ||
	    strstr(read_file("/proc/devices"), module))
		abort();
}

static bool size_dense(const char *name)
{
	return !try_write(DENSE "comp_algorithm", name) &&
	       !try_write(DENSE "disksize", "1M");
}

/* Whether the device got its size or not, its thread must not outlast a reset. */
static void reset_dense(const char *name)
{
	dense_stop();
	if (!system("pidof zramdense0"))
		abort();
}

TEST(zramdense_set_up)
{
	shell("modprobe zdense && modprobe zdense_extra");
	sweep(_metadata,
	      (struct step){ load, unload_with_devices, "zramdense" });
	dense_start(NULL, NULL);
	sweep(_metadata, (struct step){ size_dense, reset_dense, "lzmq" });
	EXPECT_EQ(0, unload("zdense_extra"));
	EXPECT_EQ(0, unload("zramdense"));
}

static bool size_zram(const char *name)
{
	return !try_write(ZRAM "comp_algorithm", name) &&
	       !try_write(ZRAM "disksize", "1M");
}

static void reset_zram(const char *name)
{
	zram_stop();
}

TEST(zram_set_up)
{
	shell("modprobe zram && modprobe zdense_extra");
	sweep(_metadata, (struct step){ size_zram, reset_zram, "lzmq" });
	EXPECT_EQ(0, unload("zdense_extra"));
	EXPECT_EQ(0, unload("zram"));
}

static bool use_device(const char *name)
{
	static u8 plain[100], coded[200];
	int fd = open(ZDENSE_DEVICE, O_RDWR);
	bool worked = fd >= 0;
	u32 via;

	for (via = ZDENSE_IOC_VIA_COMP; via <= ZDENSE_IOC_VIA_LIBRARY; via++) {
		struct zdense_ioc_request request = make_request(
			name, via, plain, sizeof(plain), coded, sizeof(coded));

		worked = worked && !call(fd, ZDENSE_IOC_COMPRESS, &request);
	}
	close(fd);
	return worked;
}

static void nothing(const char *name)
{
}

/* This sets up the contexts of both crypto interfaces, as zswap would. */
TEST(ioctl_set_up)
{
	shell("modprobe zdense_ioctl && modprobe zdense_extra");
	sweep(_metadata, (struct step){ use_device, nothing, "dp-flip" });
	EXPECT_EQ(0, unload("zdense_extra"));
	EXPECT_EQ(0, unload("zdense_ioctl"));
}

static int device;

static bool oversized_is_refused(const char *name)
{
	struct zdense_ioc_request request =
		make_request(name, 0, NULL, U32_MAX, NULL, U32_MAX);

	return call(device, ZDENSE_IOC_COMPRESS, &request) == EMSGSIZE &&
	       call(device, ZDENSE_IOC_DECOMPRESS, &request) == EMSGSIZE;
}

TEST(oversized_ioctl_allocates_nothing)
{
	const struct step step = { oversized_is_refused, nothing, "zdense" };
	bool refused;

	device = open_device();
	/* Once with plenty, to fault in this program's own pages. */
	fail_nth(&step, ENOUGH, &refused);
	EXPECT_FALSE(fail_nth(&step, 1, &refused));
	EXPECT_TRUE(refused);
	close(device);
	EXPECT_EQ(0, unload("zdense_ioctl"));
}

TEST(nothing_is_left)
{
	EXPECT_EQ(0, unload("zdense"));
	EXPECT_TRUE(debug_checks_clean());
}

int main(int argc, char **argv)
{
	write_file(INJECT "failslab/ignore-gfp-wait", "N");
	write_file(INJECT "failslab/verbose", "0");
	shell("cd " INJECT "fail_page_alloc && echo N >ignore-gfp-wait && "
	      "echo N >ignore-gfp-highmem && echo 0 >min-order && echo 0 >verbose && "
	      "echo Y >task-filter && echo -1 >times && echo 100 >probability");
	/* The kernel warns if it has no memory for a module's tracepoints. */
	shell("set -e; set -- $(grep -A1 ' __trace_add_new_event$' /proc/kallsyms); "
	      "for kind in " INJECT "failslab " INJECT "fail_page_alloc; do "
	      "echo 0x$1 >$kind/reject-start; echo 0x$4 >$kind/reject-end; done");
	return test_harness_run(argc, argv);
}
