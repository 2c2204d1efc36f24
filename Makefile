# SPDX-License-Identifier: GPL-2.0-only
# Each directory under userspace/ brings its own targets in a rules.mk.

BUILD ?= build

.DEFAULT_GOAL := userspace
.DELETE_ON_ERROR:

include userspace/lib/rules.mk
include module/rules.mk
include userspace/tool/rules.mk userspace/packaging/rules.mk
include $(sort $(wildcard userspace/tests/*/rules.mk userspace/research/*/rules.mk))
include userspace/tests/test.mk

.PHONY: clean
clean:
	$(RM) -r $(BUILD)
