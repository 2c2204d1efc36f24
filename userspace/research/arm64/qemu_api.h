/* SPDX-License-Identifier: GPL-2.0-only */
/* The part of QEMU's interface for plugins that is used. Debian ships no header. */
#ifndef QEMU_API_H
#define QEMU_API_H

#include <stddef.h>
#include <stdint.h>

struct qemu_plugin_tb;
size_t qemu_plugin_tb_n_insns(const struct qemu_plugin_tb *tb);
uint64_t qemu_plugin_tb_vaddr(const struct qemu_plugin_tb *tb);
void qemu_plugin_register_vcpu_tb_trans_cb(
	uint64_t id,
	void (*translated)(uint64_t id, struct qemu_plugin_tb *tb));
void qemu_plugin_register_vcpu_tb_exec_cb(struct qemu_plugin_tb *tb,
					  void (*ran)(unsigned int cpu,
						      void *data),
					  int flags, void *data);
/* The system call's arguments follow its number, and are of no use here. */
void qemu_plugin_register_vcpu_syscall_cb(uint64_t id,
					  void (*called)(uint64_t id,
							 unsigned int cpu,
							 int64_t number));
int qemu_plugin_install(uint64_t id, const void *info, int argc, char **argv);

#endif /* QEMU_API_H */
