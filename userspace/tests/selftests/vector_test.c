// SPDX-License-Identifier: GPL-2.0-only
/* The vector functions run in the kernel where they may, and harm no program. */
#include <err.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>

#include "../../../module/lib/codec.h"
#define FOR_EACH_CODEC
#include "harness.h"

static u8 coded[ZDENSE_IOC_MAX_CODED], decoded[MAX_PAGE];
static unsigned int function_count;
static int fd;

static bool uses_vector(const char *name)
{
	return kernel_has(VECTOR_UNIT) && !kernel_has("scalar") &&
	       zdense_find(name)->has_vector;
}

/* Return: the calls of vector functions that one sample of each kind causes. */
static long long through_ioctl(struct __test_metadata *_metadata,
			       const char *name, u32 via, u32 flags)
{
	long long before = vector_calls();
	struct zdense_ioc_request request;
	enum zd_sample kind;
	u8 plain[PAGE];

	for (kind = 0; kind < ZD_SAMPLE_KINDS; kind++) {
		zd_sample_fill(plain, PAGE, kind, 1);
		request = make_request(name, via, plain, PAGE, coded,
				       sizeof(coded));
		request.flags = flags;
		ASSERT_EQ(0, call(fd, ZDENSE_IOC_COMPRESS, &request));
		request = make_request(name, via, coded, request.dst_len,
				       decoded, PAGE);
		request.flags = flags;
		ASSERT_EQ(0, call(fd, ZDENSE_IOC_DECOMPRESS, &request));
		ASSERT_EQ(0, memcmp(decoded, plain, PAGE));
	}
	return vector_calls() - before;
}

FIXTURE_SETUP(codec)
{
}

FIXTURE_TEARDOWN(codec)
{
}

TEST_F(codec, runs_where_allowed)
{
	const char *name = variant->name;
	bool vector = uses_vector(name);

	EXPECT_EQ(vector, through_ioctl(_metadata, name, ZDENSE_IOC_VIA_LIBRARY,
					0) > 0);
	/* Here, as in zswap, a spinlock is held. */
	EXPECT_EQ(vector,
		  through_ioctl(_metadata, name, ZDENSE_IOC_VIA_ACOMP, 0) > 0);
	EXPECT_EQ(0, through_ioctl(_metadata, name, ZDENSE_IOC_VIA_LIBRARY,
				   ZDENSE_IOC_SCALAR));
}

/* The bytes in all vector registers: 16 of 32 for AVX2, and 32 of 16 for NEON. */
#define REGISTER_BYTES 512

/* clang-format off */
#ifdef __aarch64__
#define EACH_Q(instruction) \
	".irp n,0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15," \
	"16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31\n" instruction "\n.endr\n"

/* Page out one page and fault it in again, with every register in use. */
static void swap_with_registers(u8 *page, u8 *registers)
{
	asm volatile(EACH_Q("ldr q\\n, [%[registers], 16*\\n]")
		     "mov x0, %[page]\n"
		     "mov x1, %[len]\n"
		     "mov x2, %[advice]\n"
		     "mov x8, %[call]\n"
		     "svc 0\n"
		     "ldrb w0, [%[page]]\n"
		     EACH_Q("str q\\n, [%[registers], 16*\\n]")
		     :
		     : [page] "r"(page), [len] "r"((long)PAGE), [advice] "i"(MADV_PAGEOUT),
		       [call] "i"(SYS_madvise), [registers] "r"(registers)
		     : "x0", "x1", "x2", "x8", "memory", "v0", "v1", "v2", "v3", "v4", "v5",
		       "v6", "v7", "v8", "v9", "v10", "v11", "v12", "v13", "v14", "v15",
		       "v16", "v17", "v18", "v19", "v20", "v21", "v22", "v23", "v24", "v25",
		       "v26", "v27", "v28", "v29", "v30", "v31");
}
#else
#define EACH_YMM(instruction) \
	".irp n,0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15\n" instruction "\n.endr\n"

/* Page out one page and fault it in again, with every register in use. */
static __attribute__((target("avx2"))) void swap_with_registers(u8 *page, u8 *registers)
{
	long call_number = SYS_madvise;

	asm volatile(EACH_YMM("vmovdqu 32*\\n(%[registers]), %%ymm\\n")
		     "syscall\n"
		     "movb (%%rdi), %%cl\n"
		     EACH_YMM("vmovdqu %%ymm\\n, 32*\\n(%[registers])")
		     : "+a"(call_number)
		     : "D"(page), "S"((long)PAGE), "d"((long)MADV_PAGEOUT),
		       [registers] "b"(registers)
		     : "rcx", "r11", "memory", "xmm0", "xmm1", "xmm2", "xmm3",
		       "xmm4", "xmm5", "xmm6", "xmm7", "xmm8", "xmm9", "xmm10",
		       "xmm11", "xmm12", "xmm13", "xmm14", "xmm15");
}
#endif

/* clang-format on */

static void expect_registers_survive(struct __test_metadata *_metadata)
{
	u8 registers[REGISTER_BYTES], expected[sizeof(registers)];
	u8 *pages = make_pages();
	int i;

	for (i = 0; i < 10; i++) {
		zd_sample_fill(expected, sizeof(expected), ZD_SAMPLE_NOISE, i);
		memcpy(registers, expected, sizeof(registers));
		swap_with_registers(pages + i * PAGE, registers);
		EXPECT_EQ(0, memcmp(registers, expected, sizeof(registers)));
	}
	EXPECT_LE(10 * PAGE / 512, zram_stat().sectors_read);
}

TEST_F(codec, in_zram)
{
	bool vector = uses_vector(variant->name);
	long long before = vector_calls();

	zram_start(variant->name, NULL, "4M");
	swap_start(ZRAM_DEVICE);
	if (kernel_has(VECTOR_UNIT))
		expect_registers_survive(_metadata);
	else
		EXPECT_EQ(PAGES, page_out(make_pages()));
	EXPECT_EQ(vector, vector_calls() > before);
	zram_stop();
}

static bool large_block_gets_vector_code(const char *name)
{
	static u8 plain[32768];
	long long before = vector_calls();
	struct zdense_ioc_request request =
		make_request(name, ZDENSE_IOC_VIA_LIBRARY, plain, sizeof(plain),
			     coded, sizeof(coded));

	zd_sample_fill(plain, sizeof(plain), 0, 1);
	if (call(fd, ZDENSE_IOC_COMPRESS, &request))
		err(1, "%s", name);
	return vector_calls() > before;
}

/* The exception is NEON, in whose use a task can be preempted. */
TEST(a_block_that_is_coded_whole_gets_scalar_code)
{
	EXPECT_EQ(kernel_has("neon") && uses_vector("zdense-fast"),
		  large_block_gets_vector_code("zdense-fast"));
}

TEST(a_pack_gets_vector_code)
{
	EXPECT_EQ(uses_vector("zdense"),
		  large_block_gets_vector_code("zdense"));
}

TEST(there_are_vector_functions)
{
	EXPECT_TRUE(zdense_find("bwt-rans")->has_vector);
	EXPECT_LT(0, function_count);
}

int main(int argc, char **argv)
{
	fd = open_device();
	shell("modprobe zdense_extra");
	function_count = probe_vector_functions();
	return test_harness_run(argc, argv);
}
