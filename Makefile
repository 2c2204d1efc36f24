# SPDX-License-Identifier: GPL-2.0-only
# Each directory under userspace/ brings its own targets in a rules.mk.

BUILD ?= build

.DEFAULT_GOAL := userspace
.DELETE_ON_ERROR:

include userspace/library.mk
include module/rules.mk
include $(sort $(wildcard userspace/*/rules.mk))
include userspace/test/test.mk

.PHONY: clean
clean:
	$(RM) -r $(BUILD)
