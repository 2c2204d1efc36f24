// SPDX-License-Identifier: GPL-2.0-only
/* /dev/zdense. This is built for 32-bit callers too. */
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <time.h>

#define FOR_EACH_CODEC
#include "harness.h"

#define MAX_PLAIN ZDENSE_IOC_MAX_PLAIN
#define MAX_CODED ZDENSE_IOC_MAX_CODED
#define COMPRESS ZDENSE_IOC_COMPRESS
#define DECOMPRESS ZDENSE_IOC_DECOMPRESS

static_assert(sizeof(struct zdense_ioc_algorithm) == 88);
static_assert(sizeof(struct zdense_ioc_request) == 112);
static_assert(sizeof(struct zdense_ioc_timing) == 152);

static u8 plain[MAX_PLAIN], coded[MAX_CODED], expected[MAX_CODED];
static u8 decoded[MAX_PLAIN];
static int fd;

/* The debug kernel lacks zstd, which is slow to compile with the checkers. */
static const char *const peers[] = { "lz4", "lzo", "zstd" };

static size_t peer_count(void)
{
	return ARRAY_SIZE(peers) - !kernel_has("zstd");
}

static bool via_exists(u32 via)
{
	return via != ZDENSE_IOC_VIA_COMP || kernel_has("crypto_comp");
}

/* There and back, with exact and one-short room. Return: the stream's length. */
static u32 round_trip(struct __test_metadata *_metadata, const char *name,
		      u32 via, size_t len)
{
	struct zdense_ioc_request request =
		make_request(name, via, plain, len, coded, MAX_CODED);
	u32 coded_len;

	ASSERT_EQ(0, call(fd, COMPRESS, &request));
	coded_len = request.dst_len;
	request = make_request(name, via, coded, coded_len, decoded, len);
	memset(decoded, 0, len);
	ASSERT_EQ(0, call(fd, DECOMPRESS, &request));
	ASSERT_EQ(len, request.dst_len);
	ASSERT_EQ(0, memcmp(decoded, plain, len));
	if (!len || len > PAGE)
		return coded_len;

	request.dst_len = len - 1;
	EXPECT_EQ(ENOSPC, call(fd, DECOMPRESS, &request));
	request = make_request(name, via, plain, len, coded, coded_len - 1);
	EXPECT_EQ(ENOSPC, call(fd, COMPRESS, &request));
	EXPECT_EQ(coded_len - 1, request.dst_len);
	request.dst_len = coded_len;
	EXPECT_EQ(0, call(fd, COMPRESS, &request));
	return coded_len;
}

FIXTURE_SETUP(codec)
{
	zd_sample_fill(plain, MAX_PLAIN, ZD_SAMPLE_RECORDS, 1);
	zd_sample_fill(plain + MAX_PLAIN / 2, PAGE, ZD_SAMPLE_TEXT, 1);
}

FIXTURE_TEARDOWN(codec)
{
}

static void expect_as_library(struct __test_metadata *_metadata,
			      const char *name, u32 via, size_t len,
			      size_t block_size)
{
	size_t coded_len =
		library_compress(name, plain, len, expected, block_size);

	ASSERT_EQ(coded_len, round_trip(_metadata, name, via, len));
	EXPECT_EQ(0, memcmp(coded, expected, coded_len));
}

TEST_F(codec, same_bytes_as_the_library)
{
	const size_t lengths[] = { 0, 1, PAGE, PAGE + 1, MAX_PLAIN };
	const struct zdense_codec *codec = zdense_find(variant->name);
	struct zdense_ioc_request request;
	bool fits;
	size_t i;
	u32 via;

	for (via = ZDENSE_IOC_VIA_COMP; via <= ZDENSE_IOC_VIA_ACOMP; via++) {
		if (!via_exists(via))
			continue;
		expect_as_library(_metadata, variant->name, via, PAGE, PAGE);
		expect_as_library(_metadata, variant->name, via, 2 * PAGE + 9,
				  PAGE);
	}
	for (i = 0; i < ARRAY_SIZE(lengths); i++)
		expect_as_library(_metadata, variant->name, ZDENSE_IOC_VIA_AUTO,
				  lengths[i], MAX_PLAIN);

	/* With large pages, a page's context has room to decode a pack of two. */
	fits = zdense_decompress_workspace_size(codec, 2 * PAGE) <=
	       zdense_workspace_size(codec, PAGE);
	memset(plain, 0, 2 * PAGE);
	request = make_request(variant->name, ZDENSE_IOC_VIA_ACOMP, coded,
			       round_trip(_metadata, variant->name,
					  ZDENSE_IOC_VIA_LIBRARY, 2 * PAGE),
			       decoded, MAX_PLAIN);
	EXPECT_EQ(fits ? 0 : E2BIG, call(fd, DECOMPRESS, &request));
}

TEST(stock_algorithms)
{
	size_t i;
	u32 via;

	for (i = 0; i < peer_count(); i++) {
		for (via = 0; via <= ZDENSE_IOC_VIA_ACOMP; via++) {
			if (!via_exists(via))
				continue;
			zd_sample_fill(plain, PAGE, ZD_SAMPLE_TEXT, 2);
			EXPECT_GT(PAGE,
				  round_trip(_metadata, peers[i], via, PAGE));
			zd_sample_fill(plain, MAX_PLAIN, ZD_SAMPLE_NOISE, 2);
			EXPECT_LT(MAX_PLAIN, round_trip(_metadata, peers[i],
							via, MAX_PLAIN));
		}
	}
}

TEST(list)
{
	u32 all = kernel_has("crypto_comp") ? 0xf : 0xd;
	struct zdense_ioc_algorithm entry = {};
	const struct zdense_codec *codec;
	bool lz4 = false;

	for (; (codec = zdense_codec_at(entry.index)); entry.index++) {
		ASSERT_EQ(0, call(fd, ZDENSE_IOC_LIST, &entry));
		EXPECT_STREQ(zdense_name(codec), entry.name);
		EXPECT_EQ(all, entry.interfaces);
	}
	for (; !call(fd, ZDENSE_IOC_LIST, &entry); entry.index++) {
		lz4 |= !strcmp(entry.name, "lz4");
		EXPECT_EQ(0, entry.interfaces & BIT(ZDENSE_IOC_VIA_LIBRARY));
	}
	EXPECT_TRUE(lz4);
	EXPECT_EQ(ENOENT, call(fd, ZDENSE_IOC_LIST, &entry));
	entry.index = U32_MAX;
	EXPECT_EQ(ENOENT, call(fd, ZDENSE_IOC_LIST, &entry));
	entry.reserved[3] = 1;
	EXPECT_EQ(EINVAL, call(fd, ZDENSE_IOC_LIST, &entry));
}

static struct zdense_ioc_timing sound_timing(void)
{
	zd_sample_fill(plain, PAGE, ZD_SAMPLE_READINGS, 3);
	return (struct zdense_ioc_timing){
		.request = make_request("csn2", ZDENSE_IOC_VIA_AUTO, plain,
					PAGE, coded, MAX_CODED),
		.loops = 1,
	};
}

/* Spoil one field of a sound request, which the refusal must leave as it is. */
#define EXPECT_REFUSAL(error, command, change)                       \
	do {                                                         \
		struct zdense_ioc_timing t = sound_timing(), before; \
		change;                                              \
		before = t;                                          \
		EXPECT_EQ(error, call(fd, command, &t));             \
		EXPECT_EQ(0, memcmp(&t, &before, sizeof(t)));        \
	} while (0)

TEST(bad_fields)
{
	int i;

	for (i = 0; i < 4; i++) {
		EXPECT_REFUSAL(EINVAL, COMPRESS, t.request.reserved[i] = 1);
		EXPECT_REFUSAL(EINVAL, ZDENSE_IOC_TIME, t.reserved[i] = 1);
	}
	EXPECT_REFUSAL(EINVAL, COMPRESS, t.request.flags = 2);
	EXPECT_REFUSAL(EINVAL, COMPRESS, t.request.flags = ZDENSE_IOC_SCALAR);
	EXPECT_REFUSAL(EINVAL, COMPRESS, t.request.via = 4);
	EXPECT_REFUSAL(EINVAL, COMPRESS, t.request.name[0] = 0);
	EXPECT_REFUSAL(EINVAL, COMPRESS,
		       memset(t.request.name, 'x', ZDENSE_IOC_NAME_SIZE));
	EXPECT_REFUSAL(ENOENT, COMPRESS, t.request.name[0] = 'x');
	EXPECT_REFUSAL(ENOENT, COMPRESS, strcpy(t.request.name, "sha256"));
	EXPECT_REFUSAL(EOPNOTSUPP, COMPRESS,
		       t.request = make_request("lz4", ZDENSE_IOC_VIA_LIBRARY,
						plain, 1, coded, PAGE));
	if (!kernel_has("crypto_comp"))
		EXPECT_REFUSAL(EOPNOTSUPP, COMPRESS,
			       t.request.via = ZDENSE_IOC_VIA_COMP);
	EXPECT_REFUSAL(EINVAL, ZDENSE_IOC_TIME, t.op = 2);
	EXPECT_REFUSAL(EINVAL, ZDENSE_IOC_TIME, t.loops = 0);
	EXPECT_REFUSAL(ENOTTY, _IO(ZDENSE_IOC_TYPE, 1), t.op = 0);
	EXPECT_REFUSAL(ENOTTY, COMPRESS + 8, t.op = 0);
}

/* With no memory to be had; fault_test.c shows that the kernel takes none. */
TEST(limits)
{
	const struct rlimit none = {};

	ASSERT_EQ(0, setrlimit(RLIMIT_AS, &none));
	EXPECT_REFUSAL(EMSGSIZE, COMPRESS, t.request.src_len = MAX_PLAIN + 1);
	EXPECT_REFUSAL(EMSGSIZE, COMPRESS, t.request.src_len = U32_MAX);
	EXPECT_REFUSAL(EMSGSIZE, COMPRESS, t.request.dst_len = MAX_CODED + 1);
	EXPECT_REFUSAL(EMSGSIZE, DECOMPRESS, t.request.dst_len = MAX_PLAIN + 1);
	EXPECT_REFUSAL(EMSGSIZE, DECOMPRESS,
		       t.request = make_request("csn2", 0, coded, MAX_CODED + 1,
						decoded, PAGE));
	EXPECT_REFUSAL(EMSGSIZE, ZDENSE_IOC_TIME,
		       t.loops = ZDENSE_IOC_MAX_LOOPS + 1);
	EXPECT_REFUSAL(ENOSPC, COMPRESS, t.request.dst_len = 0);
}

TEST(bad_pointers)
{
	/* A writable page, a read-only one, and a hole. */
	u8 *map = mmap(NULL, 3 * PAGE, PROT_READ | PROT_WRITE,
		       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	u64 read_only = (uintptr_t)map + PAGE, hole = read_only + PAGE;
	struct zdense_ioc_timing *fixed = (void *)(map + PAGE);

	ASSERT_NE(MAP_FAILED, map);
	*fixed = sound_timing();
	ASSERT_EQ(0, mprotect(fixed, PAGE, PROT_READ));
	ASSERT_EQ(0, mprotect(map + 2 * PAGE, PAGE, PROT_NONE));

	EXPECT_EQ(EFAULT, call(fd, COMPRESS, NULL));
	EXPECT_EQ(EFAULT, call(fd, ZDENSE_IOC_LIST, map + 3 * PAGE - 8));
	EXPECT_EQ(EFAULT, call(fd, COMPRESS, fixed));
	EXPECT_REFUSAL(EFAULT, COMPRESS, t.request.src = 0);
	EXPECT_REFUSAL(EFAULT, COMPRESS, t.request.dst = 0);
	EXPECT_REFUSAL(EFAULT, COMPRESS, t.request.src = hole - PAGE + 1);
	EXPECT_REFUSAL(EFAULT, COMPRESS, t.request.dst = read_only - 1);
	EXPECT_REFUSAL(EFAULT, COMPRESS, t.request.src |= 1ULL << 63);
	EXPECT_REFUSAL(EFAULT, COMPRESS, t.request.dst = U64_MAX - 8);
}

static void expect_bad_streams(struct __test_metadata *_metadata,
			       const char *name)
{
	memset(coded, 0xff, 100);
	EXPECT_REFUSAL(EBADMSG, DECOMPRESS,
		       t.request = make_request(name, 0, coded, 100, decoded,
						PAGE));
	EXPECT_REFUSAL(EBADMSG, DECOMPRESS,
		       t.request =
			       make_request(name, 0, coded, 0, decoded, PAGE));
}

TEST_F(codec, bad_streams)
{
	expect_bad_streams(_metadata, variant->name);
}

TEST(bad_stock_streams)
{
	size_t i;

	for (i = 0; i < peer_count(); i++)
		expect_bad_streams(_metadata, peers[i]);
}

/* The kernel's buffers hold an earlier call's bytes, and none may come out. */
TEST(only_the_output_is_written)
{
	struct zdense_ioc_request request;
	size_t i;

	zd_sample_fill(plain, MAX_PLAIN, ZD_SAMPLE_NOISE, 4);
	round_trip(_metadata, "csn2", ZDENSE_IOC_VIA_AUTO, MAX_PLAIN);
	memset(coded, 0xee, MAX_CODED);

	request = make_request("csn2", 0, plain, 100, coded, 50);
	ASSERT_EQ(ENOSPC, call(fd, COMPRESS, &request));
	EXPECT_EQ(0xee, coded[0]);
	request.dst_len = MAX_CODED;
	ASSERT_EQ(0, call(fd, COMPRESS, &request));
	for (i = request.dst_len; i < MAX_CODED; i++)
		ASSERT_EQ(0xee, coded[i]);
}

TEST(timed_loop)
{
	struct zdense_ioc_timing timing = sound_timing();
	struct timespec resolution;

	/* Some guests have no finer clock than the timer's tick. */
	for (timing.loops = 10; !timing.total_ns;) {
		timing.loops *= 2;
		timing.request.dst_len = MAX_CODED;
		ASSERT_EQ(0, call(fd, ZDENSE_IOC_TIME, &timing));
	}
	ASSERT_EQ(0, clock_getres(CLOCK_MONOTONIC, &resolution));
	if (resolution.tv_nsec == 1)
		EXPECT_LT(0, timing.best_ns);
	EXPECT_LE(timing.loops * timing.best_ns, timing.total_ns);

	timing.op = ZDENSE_IOC_OP_DECOMPRESS;
	timing.request = make_request("csn2", ZDENSE_IOC_VIA_ACOMP, coded,
				      timing.request.dst_len, decoded, PAGE);
	ASSERT_EQ(0, call(fd, ZDENSE_IOC_TIME, &timing));
	EXPECT_EQ(PAGE, timing.request.dst_len);
	EXPECT_EQ(0, memcmp(decoded, plain, PAGE));
}

/* Left alone, this would run for hours and so pass the harness's time limit. */
TEST_SIGNAL(timed_loop_can_be_killed, SIGALRM)
{
	struct zdense_ioc_timing timing = {
		.request = make_request("bwt-rans", 0, plain, MAX_PLAIN, coded,
					MAX_CODED),
		.loops = ZDENSE_IOC_MAX_LOOPS,
	};

	zd_sample_fill(plain, MAX_PLAIN, ZD_SAMPLE_TEXT, 5);
	signal(SIGALRM, SIG_DFL);
	ualarm(200000, 0);
	call(fd, ZDENSE_IOC_TIME, &timing);
}

TEST(two_processes_share_a_file)
{
	pid_t child = fork();
	int i, status;

	zd_sample_fill(plain, PAGE, ZD_SAMPLE_RECORDS, child);
	for (i = 0; i < 10; i++)
		round_trip(_metadata, child ? "csn2" : "bwt-rans", 0, PAGE);
	if (!child)
		_exit(_metadata->exit_code);
	ASSERT_EQ(child, waitpid(child, &status, 0));
	EXPECT_EQ(0, status);
}

TEST(root_only)
{
	struct stat node;

	ASSERT_EQ(0, fstat(fd, &node));
	EXPECT_EQ(0600, node.st_mode & 0777);

	/* Even a node that lets everybody in does not. */
	unlink("/dev/open-zdense");
	umask(0);
	ASSERT_EQ(0, mknod("/dev/open-zdense", S_IFCHR | 0666, node.st_rdev));
	ASSERT_EQ(0, setuid(65534));
	EXPECT_EQ(EPERM, open("/dev/open-zdense", O_RDWR) < 0 ? errno : 0);
}

int main(int argc, char **argv)
{
	fd = open_device();
	return test_harness_run(argc, argv);
}
