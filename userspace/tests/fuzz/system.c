// SPDX-License-Identifier: GPL-2.0-only
/*
 * The targets for the readers of /proc, /sys, the boot script and the journal.
 * The first byte picks a file of a mock system, and the rest is its contents.
 *
 * status and the plans of enable and disable must come to an end, if only with an
 * error. A journal that is accepted must read the same after it has been written.
 */
#include <ftw.h>
#include <setjmp.h>

#include "../../tool/common/system.h"
#include "../../tool/enable/change.h"
#include "../../tool/enable/durable.h"
#include "../../tool/status/report.h"
#include "fuzz.h"

#define MODULES "/lib/modules/6.12.9/"

static const struct mock_file {
	const char *path;
	const char *text;
} files[] = {
	{ "/proc/sys/kernel/osrelease", "6.12.9\n" },
	{ "/proc/mounts",
	  "a / overlay rw,upperdir=/b/c 0 0\na /b tmpfs rw 0 0\n" },
	{ "/proc/crypto",
	  "name         : zdense\n\nname         : zdense-max\n" },
	{ "/proc/meminfo",
	  "MemTotal: 900000 kB\nMemAvailable: 90000 kB\nZswap: 1 kB\nZswapped: 4 kB\n" },
	{ "/proc/swaps",
	  "Filename\n/dev/zram0 partition 9996 80 100\n/dev/zram1 partition 99996 70000 101\n/dev/zramdense0 partition 8 4 -3\n/a\\040(deleted) file 4 0 -2\n" },
	{ "/sys/block/zram0/comp_algorithm", "[lz4] zdense zdense-max\n" },
	{ "/sys/block/zram0/recomp_algorithm", "#1: lz4 [zstd]\n" },
	{ "/sys/block/zram0/disksize", "10240000\n" },
	{ "/sys/block/zram1/mm_stat", "4096 100 4096 0 0 0 0 0 0\n" },
	{ "/sys/fs/cgroup/a/memory.swap.current", "4096\n" },
	{ ZSWAP_PARAMETERS "/enabled", "Y\n" },
	{ ZSWAP_PARAMETERS "/compressor", "lzo\n" },
	{ MODULES "modules.dep",
	  "a/zram.ko.xz: b/zdense.ko\nb/zdense.ko:\nb/zramdense.ko:\n" },
	{ MODULES "modules.alias", "alias crypto-lzmq zdense_extra\n" },
	{ MODULES "config",
	  "CONFIG_ZRAM_BACKEND_LZ4=y\nCONFIG_ZRAM_DEF_COMP=\"lz4\"\n" },
	{ "/etc/os-release", "ID=pop\nID_LIKE=\"ubuntu debian\"\n" },
	{ BOOT_SCRIPT,
	  BOOT_COMMAND " --algorithm zdense --size 50% --verify\n" },
	{ "/sys/block/zramdense0/pack_stat", "warm_pages 3\nwarm_reads 1\n" },
	{ JOURNAL_PATH,
	  "zdense journal 1\nstate\t\tenabled\nroute\t\tzram\ndirectory\t/etc/a\t\n"
	  "block\t/etc/default/zramswap\ta\\nb\nfile\t/etc/ztab\t\nmanaged\tzram0\tsize\n"
	  "spare\tzramdense0\tzdense\ntaken\t\tzswap\nmodule\tzram\t\nown\tzram1\tlz4\nadded\tzram1\t\n"
	  "parameter\t" ZSWAP_PARAMETERS
	  "/enabled\tN\ndevice\tzram2\t8192 5 0 0 00ff lz4 zstd\n" },
	{ "/etc/default/zramswap",
	  "ALGO=lz4\n\n# Added by \"zdense enable\"; \"zdense disable\" removes it.\nA=1\n# End of what zdense added.\n" },
};

static char root[] = "/tmp/zdense-fuzz-XXXXXX";
static jmp_buf refusal;
static bool may_refuse;

void __wrap_exit(int status)
{
	if (may_refuse)
		longjmp(refusal, 1);
	__real_exit(status);
}

static void put(const char *path, const void *data, size_t len)
{
	char **missing = missing_parents(path);
	FILE *file;

	for (; *missing; missing++)
		REQUIRE(!mkdir(system_path(*missing, false), 0700));
	/* ext4 would flush a file that is truncated and written again. */
	remove(system_path(path, false));
	file = fopen(system_path(path, false), "w");
	REQUIRE(file && fwrite(data, 1, len, file) == len && !fclose(file));
}

static void put_text(const char *path, const char *text)
{
	put(path, text, strlen(text));
}

static int remove_one(const char *path, const struct stat *status, int type,
		      struct FTW *place)
{
	return remove(path);
}

static void remove_mock(void)
{
	nftw(root, remove_one, 8, FTW_DEPTH | FTW_PHYS);
}

static void make_mock(void)
{
	size_t i;

	REQUIRE(mkdtemp(root) && freopen("/dev/null", "w", stdout));
	atexit(remove_mock);
	system_open(root);
	for (i = 0; i < ARRAY_SIZE(files); i++)
		put_text(files[i].path, files[i].text);
}

static void write_seeds(void)
{
	char seed[512];
	size_t i;

	for (i = 0; i < ARRAY_SIZE(files); i++) {
		size_t len = snprintf(seed, sizeof(seed), "%c%s", (int)i,
				      files[i].text);

		REQUIRE(len < sizeof(seed));
		write_seed((u8 *)seed, len);
	}
}

static void run_status(void)
{
	struct report report;

	make_report(&report);
	print_report(&report, true);
	print_report_json(&report);
	print_report_prometheus(&report);
}

static void run_enable(void)
{
	enable((struct wish){}, &(struct manner){ .dry_run = true });
}

static void run_disable(void)
{
	disable(&(struct manner){ .dry_run = true });
}

static void try(void (*command)(void))
{
	may_refuse = true;
	if (!setjmp(refusal))
		command();
	may_refuse = false;
}

static void check_journal(void)
{
	struct journal journal = journal_read();
	const char *text = journal_text(&journal);

	put_text(JOURNAL_PATH, text);
	journal = journal_read();
	REQUIRE(!journal.damaged_line && !strcmp(journal_text(&journal), text));
}

static void run_system(const u8 *data, size_t len)
{
	const struct mock_file *file;

	if (strstr(root, "XXXXXX"))
		make_mock();
	if (!len)
		return;
	file = &files[*data % ARRAY_SIZE(files)];
	put(file->path, data + 1, len - 1);
	try(run_status);
	try(run_enable);
	try(run_disable);
	if (!strcmp(file->path, JOURNAL_PATH))
		check_journal();
	put_text(file->path, file->text);
	system_close();
}

const struct fuzz_target system_target = {
	.write_seeds = write_seeds,
	.run = run_system,
};
