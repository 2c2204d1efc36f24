# SPDX-License-Identifier: GPL-2.0-only
# The tests of the Makefile, and "make test-minimal [RELEASES=13]".

RELEASES ?= 12 13

.PHONY: test-minimal
test-minimal:
	@$(RUN_TESTS) $(BUILD)/logs/test-minimal $(RELEASES:%='userspace/tests/setup/minimal.sh %')

HOST_TESTS += userspace/tests/setup/makefile.sh userspace/tests/setup/runner.sh
SLOW_COMMANDS += userspace/tests/setup/adding-a-codec.sh
CHECK_TESTS += userspace/tests/setup/assertions.sh
