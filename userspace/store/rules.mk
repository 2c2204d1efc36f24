# SPDX-License-Identifier: GPL-2.0-only
# The store of zramdense.ko for programs: link $(STORE_OBJS) and libzdense.a, with -pthread.

include module/store/objects.mk

STORE_SOURCES := $(addprefix module/store/,$(zdense-store:.o=.c)) $(wildcard userspace/store/*.c) \
	userspace/tool/files/crc32c.c
STORE_OBJS := $(STORE_SOURCES:%.c=$(BUILD)/obj/%.o)
ZD_CFLAGS += -Iuserspace/store
