# SPDX-License-Identifier: GPL-2.0-only
# The zdense command. Other directories add to it with TOOL_SOURCES += and
# TOOL_LIBS +=, in whatever order the rules files are read.

TOOL_SOURCES += $(wildcard userspace/tool/*.c)
TOOL_LIBS += -lm
TOOL_OBJS = $(TOOL_SOURCES:%.c=$(BUILD)/obj/%.o)

userspace: $(BUILD)/zdense

.SECONDEXPANSION:
$(BUILD)/zdense: $$(TOOL_OBJS) $(BUILD)/libzdense.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(TOOL_LIBS) $(LDLIBS) -o $@

$(BUILD)/tool-test/container: $(addprefix $(BUILD)/obj/userspace/tool/, \
	test/container_test.o container.o crc32c.o message.o)
$(BUILD)/tool-test/hold-memory: $(BUILD)/obj/userspace/tool/test/hold_memory.o
$(BUILD)/tool-test/container $(BUILD)/tool-test/hold-memory:
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

TOOL_TEST_SCRIPTS := $(addprefix userspace/tool/test/,files.sh estimate.sh status.sh trace.sh)
$(TOOL_TEST_SCRIPTS): | $(BUILD)/zdense $(BUILD)/tool-test/hold-memory
HOST_TESTS += $(BUILD)/tool-test/container $(TOOL_TEST_SCRIPTS)
TEST_PACKAGES += liblz4-dev libzstd-dev

tool-guest-test = '$(GUEST)/run.sh -k $(1) -b $(BUILD)/guest/$(1) -p bash \
	-p $(BUILD)/zdense -f userspace/tool/test bash test/engines.sh'
TEST_COMMANDS += $(call tool-guest-test,6.12)
SLOW_COMMANDS += $(call tool-guest-test,6.1) $(call tool-guest-test,newest)

LIMITS_TEST := userspace/tool/test/limits.sh
TEST_COMMANDS += '$(LIMITS_TEST) test_huge_claims_are_refused_under_a_memory_cap'
SLOW_COMMANDS += '$(LIMITS_TEST) test_a_gibibyte_takes_the_memory_of_100_mebibytes'
SLOW_PACKAGES += time
