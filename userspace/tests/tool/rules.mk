# SPDX-License-Identifier: GPL-2.0-only
# The tests of the zdense command.

$(BUILD)/tool-test/container: $(addprefix $(BUILD)/obj/userspace/,tests/tool/container_test.o \
	tool/files/container.o tool/files/crc32c.o tool/common/message.o)
$(BUILD)/tool-test/hold-memory: $(BUILD)/obj/userspace/tests/tool/hold_memory.o
$(BUILD)/tool-test/container $(BUILD)/tool-test/hold-memory:
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -pthread -o $@

PORTABLE_TOOL_TESTS := $(addprefix userspace/tests/tool/,files.sh status.sh trace.sh)
OTHER_TOOL_TESTS := $(addprefix userspace/tests/tool/,estimate.sh generator.sh process.sh)
$(PORTABLE_TOOL_TESTS) $(OTHER_TOOL_TESTS): | $(BUILD)/zdense $(BUILD)/tool-test/hold-memory
CHECK_TESTS += $(BUILD)/tool-test/container $(PORTABLE_TOOL_TESTS)
HOST_TESTS += $(OTHER_TOOL_TESTS)
TEST_PACKAGES += liblz4-dev libzstd-dev

tool-guest-test = '$(GUEST)/run.sh -k $(1) -b $(BUILD)/guest/$(1) -p bash \
	-p $(BUILD)/zdense -p $(BUILD)/tool-test/hold-memory \
	-f userspace/tests/tool -f userspace/tests/tap.sh bash tool/engines.sh'
TEST_COMMANDS += $(call tool-guest-test,6.12)
SLOW_COMMANDS += $(call tool-guest-test,6.1) $(call tool-guest-test,newest)

LIMITS_TEST := userspace/tests/tool/limits.sh
TEST_COMMANDS += '$(LIMITS_TEST) test_huge_claims_are_refused_under_a_memory_cap'
SLOW_COMMANDS += '$(LIMITS_TEST) test_a_gibibyte_takes_the_memory_of_100_mebibytes'
SLOW_PACKAGES += time
