/* SPDX-License-Identifier: GPL-2.0-only */
/* For the programs that swap in a guest. Each call exits if it fails. */
#ifndef FIGURES_PAGING_H
#define FIGURES_PAGING_H

#include <sys/mman.h>

#include <zdense_shim.h>

#include "../../tool/common/message.h"

#define PAGE 4096

void need_guest(void);
void run_shell(const char *command);
double now_ns(void);
void sort_times(double *times, size_t count);
long sum_of(const char *path, const char *key);
long free_pages(double seconds);
void *map_pages(size_t count, int flags);
void advise(void *memory, size_t count, int advice);
size_t resident_pages(void *memory, size_t count);
void read_pages(int fd, void *memory, size_t count, size_t first);
size_t *shuffled(size_t count);

#endif /* FIGURES_PAGING_H */
