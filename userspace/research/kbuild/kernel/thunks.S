/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the compiler's output calls by itself. Each of these ends the program:
 * the first three report a fault, and boot.c patches out every call of the rest.
 */
#include <asm/nospec-branch.h>

.macro fatal name
	.globl \name
\name:
	jmp kernel_code_failed
.endm

	.text
	fatal __stack_chk_fail
	fatal __fortify_panic
	fatal __warn_printk
	fatal __fentry__
	fatal __x86_return_thunk

/* In the order of the registers' numbers, which boot.c relies on. */
	.balign RETPOLINE_THUNK_SIZE
	.globl __x86_indirect_thunk_array
__x86_indirect_thunk_array:
.irp reg, rax, rcx, rdx, rbx, rsp, rbp, rsi, rdi, r8, r9, r10, r11, r12, r13, r14, r15
	.balign RETPOLINE_THUNK_SIZE
	fatal __x86_indirect_thunk_\reg
.endr
