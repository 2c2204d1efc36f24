// SPDX-License-Identifier: GPL-2.0-only
/*
 * Does to the objects what a kernel does as it boots and loads a module, on a
 * processor that needs no mitigation: finds the processor's features, and patches
 * the code for them.
 */
#include <asm/alternative.h>
#include <asm/cpufeature.h>
#include <asm/fpu/xcr.h>
#include <asm/nops.h>
#include <asm/nospec-branch.h>
#include <asm/prctl.h>
#include <asm/text-patching.h>
#include <asm/unistd.h>
#include <linux/mman.h>

#include "backend.h"
#include "sections.h"

#define CS_PREFIX 0x2e
#define REX_B_PREFIX 0x41
#define INDIRECT_OPCODE 0xff
#define MODRM_CALL_REGISTER 0xd0
#define MODRM_JUMP_REGISTER 0xe0

struct cpuinfo_x86 boot_cpu_data;

static long system_call(long number, long a, long b, long c)
{
	asm volatile("syscall"
		     : "+a"(number)
		     : "D"(a), "S"(b), "d"(c)
		     : "rcx", "r11", "memory");
	return number;
}

/* Return: register @reg of a leaf of CPUID, which is 0 if there is no such leaf. */
static u32 read_cpuid(u32 leaf, u32 subleaf, enum cpuid_regs_idx reg)
{
	u32 regs[4] = { [CPUID_EAX] = leaf, [CPUID_ECX] = subleaf };

	if (leaf > native_cpuid_eax(leaf & BIT(31)))
		return 0;
	native_cpuid(&regs[CPUID_EAX], &regs[CPUID_EBX], &regs[CPUID_ECX],
		     &regs[CPUID_EDX]);
	return regs[reg];
}

static void find_features(void)
{
	const u64 vector_state = XFEATURE_MASK_SSE | XFEATURE_MASK_YMM;
	u32 *words = boot_cpu_data.x86_capability;

	words[CPUID_1_ECX] = read_cpuid(1, 0, CPUID_ECX);
	words[CPUID_1_EDX] = read_cpuid(1, 0, CPUID_EDX);
	words[CPUID_7_0_EBX] = read_cpuid(7, 0, CPUID_EBX);
	words[CPUID_7_EDX] = read_cpuid(7, 0, CPUID_EDX);
	words[CPUID_7_1_EAX] = read_cpuid(7, 1, CPUID_EAX);
	words[CPUID_8000_0001_ECX] = read_cpuid(0x80000001, 0, CPUID_ECX);
	if (!boot_cpu_has(X86_FEATURE_OSXSAVE) ||
	    (xgetbv(0) & vector_state) != vector_state)
		words[CPUID_7_0_EBX] &= ~BIT(X86_FEATURE_AVX2 % 32);
	/* AMD, the only maker of SSE4A, has one flag for short copies and fills. */
	if (boot_cpu_has(X86_FEATURE_SSE4A) && boot_cpu_has(X86_FEATURE_FSRM))
		words[CPUID_7_1_EAX] |= BIT(X86_FEATURE_FSRS % 32);
}

static u8 *place(const s32 *offset)
{
	return (u8 *)offset + *offset;
}

/* Byte by byte, since memcpy() is among the code that is being patched. */
static u8 *write_code(u8 *code, const u8 *bytes, size_t len)
{
	while (len--)
		WRITE_ONCE(*code++, *bytes++);
	return code;
}

#define WRITE_CODE(code, ...) \
	write_code(code, (u8[]){ __VA_ARGS__ }, sizeof((u8[]){ __VA_ARGS__ }))

/* A call or jump through a thunk becomes one through the thunk's register. */
static bool patch_indirect(u8 *code)
{
	u8 *branch = code + (*code == CS_PREFIX);
	u8 *thunk = branch + CALL_INSN_SIZE + *(s32 *)(branch + 1);
	size_t reg = (thunk - (u8 *)__x86_indirect_thunk_array) /
		     RETPOLINE_THUNK_SIZE;
	bool is_call = *branch == CALL_INSN_OPCODE;

	/* The prefix is there to make room for REX.B. */
	if ((!is_call && *branch != JMP32_INSN_OPCODE) ||
	    reg / 8 != branch - code)
		return false;
	if (reg >= 8)
		code = WRITE_CODE(code, REX_B_PREFIX);
	if (is_call)
		WRITE_CODE(code, INDIRECT_OPCODE, MODRM_CALL_REGISTER | reg % 8,
			   BYTES_NOP3);
	else
		WRITE_CODE(code, INDIRECT_OPCODE, MODRM_JUMP_REGISTER | reg % 8,
			   INT3_INSN_OPCODE);
	return true;
}

/*
 * These features choose hweight()'s instruction and the "rep" forms of memcpy(),
 * memmove() and memset(). Their replacements hold no branch, so they can be
 * copied as they are. Code with any other alternative is correct unpatched.
 */
static bool is_applied(const struct alt_instr *alt)
{
	return (alt->ft_flags == X86_FEATURE_POPCNT ||
		alt->ft_flags == X86_FEATURE_FSRM ||
		alt->ft_flags == X86_FEATURE_FSRS) &&
	       boot_cpu_data.x86_capability[alt->cpuid / 32] &
		       BIT(alt->cpuid % 32);
}

static void patch_alternative(const struct alt_instr *alt)
{
	static const u8 nops[][5] = {
		{ BYTES_NOP1 }, { BYTES_NOP2 }, { BYTES_NOP3 },
		{ BYTES_NOP4 }, { BYTES_NOP5 },
	};
	u8 *code = place(&alt->instr_offset), *end = code + alt->instrlen;

	code = write_code(code, place(&alt->repl_offset), alt->replacementlen);
	while (code < end) {
		size_t len = min_t(size_t, end - code, ARRAY_SIZE(nops));

		code = write_code(code, nops[len - 1], len);
	}
}

static bool patch_code(void)
{
	const struct alt_instr *alt;
	const s32 *site;
	u8 **call;

	for (call = fentry_sites; call < fentry_sites_end; call++)
		WRITE_CODE(*call, BYTES_NOP5);
	for (site = return_sites; site < return_sites_end; site++)
		WRITE_CODE(place(site), RET_INSN_OPCODE, INT3_INSN_OPCODE);
	for (site = retpoline_sites; site < retpoline_sites_end; site++)
		if (!patch_indirect(place(site)))
			return false;
	for (alt = __alt_instructions; alt < __alt_instructions_end; alt++)
		if (is_applied(alt))
			patch_alternative(alt);
	return true;
}

static long protect_code(int protection)
{
	long start = (long)kernel_text & PAGE_MASK;

	return system_call(__NR_mprotect, start, (long)kernel_text_end - start,
			   protection);
}

/*
 * Call this before any other function of the objects, and before starting a
 * thread. Return: NULL, or what went wrong.
 */
const char *kernel_boot(void)
{
	/* The stack protector finds its canary through GS. */
	static struct fixed_percpu_data percpu;

	if (system_call(__NR_arch_prctl, ARCH_SET_GS, (long)&percpu, 0))
		return "the GS register cannot be set";
	find_features();
	if (protect_code(PROT_READ | PROT_WRITE | PROT_EXEC))
		return "it cannot be made writable, to patch it";
	if (!patch_code())
		return "it has an unknown kind of indirect branch";
	return protect_code(PROT_READ | PROT_EXEC) ?
		       "it cannot be made read-only again" :
		       NULL;
}
