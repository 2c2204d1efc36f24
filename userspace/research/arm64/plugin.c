// SPDX-License-Identifier: GPL-2.0-only
/*
 * A plugin for qemu-aarch64 that counts how often each basic block runs. When the
 * program calls getppid(), it prints "block ADDRESS INSTRUCTIONS RUNS" for each
 * that has run since the last such call. The program must have one thread.
 */
#include <err.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "qemu_api.h"

#define ARM64_GETPPID 173

/* The version of the interface that QEMU 7.2 has. */
const int qemu_plugin_version = 1;

static struct block {
	struct block *next;
	uint64_t address;
	size_t instructions;
	uint64_t runs;
} *blocks;

static void count_run(unsigned int cpu, void *block)
{
	((struct block *)block)->runs++;
}

static void add_block(uint64_t id, struct qemu_plugin_tb *tb)
{
	struct block *block = malloc(sizeof(*block));

	if (!block)
		err(1, "malloc");
	*block = (struct block){ blocks, qemu_plugin_tb_vaddr(tb),
				 qemu_plugin_tb_n_insns(tb), 0 };
	blocks = block;
	qemu_plugin_register_vcpu_tb_exec_cb(tb, count_run, 0, block);
}

static void print_blocks(uint64_t id, unsigned int cpu, int64_t number)
{
	struct block *block;

	if (number != ARM64_GETPPID)
		return;
	for (block = blocks; block; block = block->next) {
		if (block->runs)
			printf("block %" PRIu64 " %zu %" PRIu64 "\n",
			       block->address, block->instructions,
			       block->runs);
		block->runs = 0;
	}
	fflush(stdout);
}

int qemu_plugin_install(uint64_t id, const void *info, int argc, char **argv)
{
	qemu_plugin_register_vcpu_tb_trans_cb(id, add_block);
	qemu_plugin_register_vcpu_syscall_cb(id, print_blocks);
	return 0;
}
