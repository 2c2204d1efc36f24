// SPDX-License-Identifier: GPL-2.0-only
/* Acts on the running kernel's devices in RAM, by system calls alone. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/swap.h>
#include <sys/sysmacros.h>
#include <sys/wait.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "../common/system.h"
#include "device.h"

/* A swap header fills the first page, and ends with this. */
#define SIGNATURE "SWAPSPACE2"

/* At this offset it has its version, and the number of the last page. */
#define VERSION_OFFSET 1024

/* udev opens a device for a moment after each change; wait up to a minute. */
#define BUSY_TRIES 1200
#define BUSY_PAUSE_US 50000

/* Return: a swap device's set-up, without the identity, which takes opening it. */
struct setup current_setup(const struct zram *zram)
{
	return (struct setup){
		.algorithms = trim(
			system_string("%s %s", zram->algorithm, zram->later)),
		.size = zram->size,
		.priority = zram->area->priority,
		.limit = zram->limit,
	};
}

/* systemd makes a unit of each label, so no two may be the same. */
void label_setup(struct setup *setup, const char *name)
{
	snprintf((char *)setup->identity + LABEL_OFFSET,
		 IDENTITY_SIZE - LABEL_OFFSET, "%s", name);
}

/* The 0 is a field that release 2.0 used. */
const char *format_setup(const struct setup *setup)
{
	char identity[2 * IDENTITY_SIZE + 1];
	size_t i;

	for (i = 0; i < IDENTITY_SIZE; i++)
		sprintf(identity + 2 * i, "%02x", setup->identity[i]);
	return system_string("%" PRIu64 " %d %" PRIu64 " 0 %s %s", setup->size,
			     setup->priority, setup->limit, identity,
			     setup->algorithms);
}

/* Return: the set-up; that of a device which is not swap if @text is none. */
struct setup parse_setup(const char *text)
{
	char identity[2 * IDENTITY_SIZE + 1] = "";
	struct setup setup = {};
	short priority;
	int len = 0;
	size_t i;

	if (sscanf(text, "%16" SCNu64 " %hd %" SCNu64 " %*1d %64s %n",
		   &setup.size, &priority, &setup.limit, identity, &len) != 4)
		return (struct setup){ .algorithms = "" };
	for (i = 0; i < IDENTITY_SIZE; i++)
		if (sscanf(identity + 2 * i, "%2hhx", &setup.identity[i]) != 1)
			break;
	setup.priority = priority;
	setup.algorithms = text + len;
	return setup;
}

static int failure(int error)
{
	errno = error;
	return -1;
}

static int close_with(int fd, bool worked)
{
	int error = errno;

	close(fd);
	return worked ? 0 : failure(error);
}

int write_setting(const char *path, const char *value)
{
	int fd = open(path, O_WRONLY | O_CLOEXEC);

	return fd < 0 ? -1 :
			close_with(fd, write(fd, value, strlen(value)) > 0);
}

static int write_when_free(const char *path, const char *value)
{
	unsigned int tries = BUSY_TRIES;

	while (write_setting(path, value)) {
		if (errno != EBUSY || !--tries)
			return -1;
		usleep(BUSY_PAUSE_US);
	}
	return 0;
}

static const char *attribute(const char *name, const char *attribute)
{
	return system_string("/sys/block/%s/%s", name, attribute);
}

static const char *class_file(const char *name, const char *file)
{
	return system_string("/sys/class/%s-control/%s", driver_of(name), file);
}

/* Return: the device's node, which is made if /dev is static; or NULL. */
static const char *find_node(const char *name, bool may_make)
{
	const char *path = system_string("/dev/%s", name);
	unsigned int high, low;
	struct stat node;

	errno = ENODEV;
	if (sscanf(system_read("/sys/block/%s/dev", name), "%u:%u", &high,
		   &low) != 2)
		return NULL;
	if (may_make && access(path, F_OK))
		mknod(path, S_IFBLK | 0600, makedev(high, low));
	if (stat(path, &node))
		return NULL;
	errno = ENODEV;
	return S_ISBLK(node.st_mode) && node.st_rdev == makedev(high, low) ?
		       path :
		       NULL;
}

static int read_at(const char *name, void *bytes, size_t len, off_t offset)
{
	const char *path = find_node(name, false);
	int fd = path ? open(path, O_RDONLY | O_CLOEXEC) : -1;

	return fd < 0 ? -1 :
			close_with(fd, pread(fd, bytes, len, offset) == len);
}

int read_identity(const char *name, uint8_t identity[IDENTITY_SIZE])
{
	return read_at(name, identity, IDENTITY_SIZE, IDENTITY_OFFSET);
}

/* Reading the file adds a device. Another program may have added this one. */
int add_device(const char *name)
{
	char number[16];
	int fd;

	if (system_has("/sys/block/%s", name))
		return 0;
	fd = open(class_file(name, "hot_add"), O_RDONLY | O_CLOEXEC);
	if (fd < 0 || close_with(fd, read(fd, number, sizeof(number)) > 0))
		return -1;
	return system_has("/sys/block/%s", name) ? 0 : failure(ENODEV);
}

/* One that somebody has set up in the meantime is theirs. */
int remove_device(const char *name)
{
	if (!system_has("/sys/block/%s", name) || read_zram(name).size)
		return 0;
	return write_when_free(class_file(name, "hot_remove"),
			       name + strlen(driver_of(name)));
}

static bool has_header(const char *name)
{
	char found[sizeof(SIGNATURE)] = "";
	size_t len = strlen(SIGNATURE);

	return !read_at(name, found, len, sysconf(_SC_PAGESIZE) - len) &&
	       !strcmp(found, SIGNATURE);
}

/* Has it been put to another use, such as a file system, since it was swap? */
static bool holds_other_data(const char *name)
{
	return read_zram(name).stored && !has_header(name);
}

int set_rotational(const char *name, bool rotational)
{
	if (read_zram(name).rotational == rotational)
		return 0;
	return write_setting(attribute(name, "queue/rotational"),
			     rotational ? "1" : "0");
}

int reset_device(const char *name, const char *algorithm)
{
	if (!system_has("/sys/block/%s", name) || holds_other_data(name))
		return 0;
	if (read_zram(name).area)
		return failure(EBUSY);
	/* A reset leaves this as it is. */
	if (set_rotational(name, false) ||
	    write_when_free(attribute(name, "reset"), "1"))
		return -1;
	/*
	 * Before Linux 6.2, a reset leaves zram's algorithm selected. The driver may
	 * lack the former one, and then its default is as good.
	 */
	if (*algorithm && strcmp(read_zram(name).algorithm, algorithm) &&
	    write_setting(attribute(name, "comp_algorithm"), algorithm) &&
	    errno != EINVAL)
		return -1;
	return 0;
}

static int write_algorithms(const char *name, const char *algorithms)
{
	char *rest = system_string("%s", algorithms);
	const char *algorithm = strsep(&rest, " ");
	unsigned int priority = 0;

	if (*algorithm &&
	    write_setting(attribute(name, "comp_algorithm"), algorithm))
		return -1;
	while ((algorithm = strsep(&rest, " ")))
		if (write_setting(attribute(name, "recomp_algorithm"),
				  system_string("algo=%s priority=%u",
						algorithm, ++priority)))
			return -1;
	return 0;
}

static int write_size(const char *name, const char *which, uint64_t size)
{
	return write_setting(attribute(name, which),
			     system_string("%" PRIu64, size));
}

static int write_header(const char *path, const struct setup *setup)
{
	size_t page_size = sysconf(_SC_PAGESIZE);
	uint32_t fields[] = { 1, min(setup->size / page_size - 1,
				     (uint64_t)UINT32_MAX) };
	char *page = system_alloc(page_size);
	int fd = open(path, O_WRONLY | O_EXCL | O_CLOEXEC);

	if (fd < 0)
		return -1;
	memcpy(page + VERSION_OFFSET, fields, sizeof(fields));
	memcpy(page + IDENTITY_OFFSET, setup->identity, IDENTITY_SIZE);
	memcpy(page + page_size - strlen(SIGNATURE), SIGNATURE,
	       strlen(SIGNATURE));
	return close_with(fd, write(fd, page, page_size) == page_size &&
				      !fsync(fd));
}

static int start_swapping(const char *path, int priority)
{
	return swapon(path, priority < 0 ? 0 : SWAP_FLAG_PREFER | priority);
}

/* A device that has a size refuses another, so no one else's is overwritten. */
int swap_on(const char *name, const struct setup *setup)
{
	const char *path = find_node(name, true);

	if (!path || write_algorithms(name, setup->algorithms) ||
	    (setup->limit && write_size(name, "mem_limit", setup->limit)) ||
	    write_size(name, "disksize", setup->size) ||
	    write_header(path, setup))
		return -1;
	return start_swapping(path, setup->priority);
}

/*
 * A device that was drained keeps its settings, unless whoever set it up has reset
 * it since. If it has been put to another use, it is left to that.
 */
int swap_on_again(const char *name, const struct setup *setup)
{
	const char *path = find_node(name, true);
	struct zram zram = read_zram(name);

	if (!zram.size)
		return swap_on(name, setup);
	if (zram.area || zram.size != setup->size || holds_other_data(name))
		return 0;
	if (!path || (!has_header(name) && write_header(path, setup)))
		return -1;
	return start_swapping(path, setup->priority);
}

/*
 * If memory runs out after all, the kernel kills the caller of swapoff() first,
 * and the device stays swap. A child takes that blow, so that it can be reported.
 */
int swap_off(const char *name)
{
	const char *path = find_node(name, true);
	pid_t child = path ? fork() : -1;
	int status;

	if (!child) {
		prctl(PR_SET_PDEATHSIG, SIGKILL);
		_exit(swapoff(path) ? errno : 0);
	}
	if (child < 0 || waitpid(child, &status, 0) < 0)
		return -1;
	if (!WIFEXITED(status))
		return failure(WTERMSIG(status) == SIGKILL ? ENOMEM : EINTR);
	return WEXITSTATUS(status) ? failure(WEXITSTATUS(status)) : 0;
}
