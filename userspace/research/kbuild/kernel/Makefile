# SPDX-License-Identifier: GPL-2.0-only
# build-objects.sh copies this folder into a copy of the project's source.

include $(src)/zdense.mk

# The library, without the code that registers it.
zdense-y := $(filter module/lib/%,$(zdense-y))

obj-m := zdense.o stand_in.o boot.o thunks.o
stand_in-y := backends.o stubs.o

# These two are never patched, and break objtool's rules for a kernel's code.
OBJECT_FILES_NON_STANDARD_boot.o := y
OBJECT_FILES_NON_STANDARD_thunks.o := y
# This one runs before the patching, and before the canary has a place.
CFLAGS_REMOVE_boot.o := $(CC_FLAGS_FTRACE) $(RETHUNK_CFLAGS) $(RETPOLINE_CFLAGS)
CFLAGS_boot.o := -fno-stack-protector
