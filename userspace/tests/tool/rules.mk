# SPDX-License-Identifier: GPL-2.0-only
# The tests of the zdense command.

$(BUILD)/tool-test/container: $(addprefix $(BUILD)/obj/userspace/,tests/tool/container_test.o \
	tool/files/block.o tool/files/container.o tool/files/crc32c.o tool/common/message.o)
$(BUILD)/tool-test/crc32c: $(addprefix $(BUILD)/obj/userspace/,tests/tool/crc32c_test.o tool/files/crc32c.o)
$(BUILD)/tool-test/fill-memory: $(BUILD)/obj/userspace/tests/tool/fill_memory.o
$(BUILD)/tool-test/hold-memory: $(BUILD)/obj/userspace/tests/tool/hold_memory.o
$(BUILD)/tool-test/pipeline: $(addprefix $(BUILD)/obj/userspace/,tests/tool/pipeline_test.o \
	tool/files/block.o tool/files/crc32c.o tool/files/pipeline.o tool/common/message.o)
$(BUILD)/tool-test/sample-group: $(addprefix $(BUILD)/obj/userspace/,tests/tool/sample_group.o \
	$(patsubst %,tool/%.o,common/args common/message pages/find pages/group pages/pagemap \
		pages/process pages/sampler pages/sampler_process))
$(BUILD)/tool-test/zsmalloc: $(addprefix $(BUILD)/obj/userspace/,tests/tool/zsmalloc_test.o \
	$(patsubst %,tool/%.o,estimate/zsmalloc common/message common/root common/system))
$(addprefix $(BUILD)/tool-test/,container crc32c pipeline zsmalloc fill-memory hold-memory sample-group):
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -pthread -o $@

$(BUILD)/tool-test/predictor: $(BUILD)/obj/userspace/tests/tool/predictor_test.o \
		$(filter-out %/main.o,$(TOOL_OBJS)) $(BUILD)/libzdense.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(TOOL_LIBS) $(LDLIBS) -o $@

PORTABLE_TOOL_TESTS := $(addprefix userspace/tests/tool/,disable.sh enable.sh files.sh \
	migrate.sh status.sh trace.sh)
OTHER_TOOL_TESTS := $(addprefix userspace/tests/tool/,estimate.sh metrics.sh process.sh)
$(PORTABLE_TOOL_TESTS) $(OTHER_TOOL_TESTS): | $(BUILD)/zdense $(BUILD)/tool-test/hold-memory
userspace/tests/tool/estimate.sh: | $(BUILD)/tool-test/sample-group
CHECK_TESTS += $(addprefix $(BUILD)/tool-test/,container crc32c pipeline predictor zsmalloc) $(PORTABLE_TOOL_TESTS)
HOST_TESTS += $(OTHER_TOOL_TESTS)
TEST_PACKAGES += liblz4-dev libzstd-dev

# CRC-32C on a processor without the instruction, and with arm64's.
.PHONY: crc32c-for-arm64
crc32c-for-arm64: kunit-for-aarch64-linux-gnu
	+@$(call cross-make,aarch64-linux-gnu) $(BUILD)/aarch64-linux-gnu/tool-test/crc32c
TEST_TARGETS += crc32c-for-arm64
TEST_COMMANDS += 'qemu-x86_64 -cpu qemu64 $(BUILD)/tool-test/crc32c' \
	'qemu-aarch64 -cpu cortex-a53 $(BUILD)/aarch64-linux-gnu/tool-test/crc32c'

tool-guest-test = '$(GUEST)/run.sh -k $(1) -b $(BUILD)/guest/$(1) -M brd -p bash \
	-p $(BUILD)/zdense -p $(BUILD)/tool-test/hold-memory \
	-f userspace/packaging/completion.bash -f userspace/tests/tool -f userspace/tests/tap.sh bash tool/$(2).sh'
TEST_COMMANDS += $(call tool-guest-test,6.12,engines)
SLOW_COMMANDS += $(call tool-guest-test,6.1,engines) $(call tool-guest-test,newest,engines)
SLOW_COMMANDS += $(foreach kernel,6.1 6.12 newest,$(call tool-guest-test,$(kernel),estimate-groups))

SLOW_TARGETS += bench-kernel corpus-machines $(BUILD)/swap-machine
SLOW_COMMANDS += 'env CORPUS=$(CORPUS) userspace/tests/tool/estimate-device.sh'

enable-guest-test = 'userspace/tests/tool/run-enable.sh $(BUILD) $(1) $(2)'
TEST_COMMANDS += $(call enable-guest-test,6.12,takes_over)
SLOW_COMMANDS += $(foreach kernel,6.1 6.12 newest,$(call enable-guest-test,$(kernel)))

SLOW_TARGETS += $(BUILD)/tool-test/fill-memory
SLOW_COMMANDS += $(foreach kernel,6.1 6.12 newest,'userspace/tests/tool/run-defaults.sh $(BUILD) $(kernel)')
SLOW_COMMANDS += $(foreach kernel,6.1 6.12 newest,'userspace/tests/tool/run-hibernate.sh $(BUILD) $(kernel)')

LIMITS_TEST := userspace/tests/tool/limits.sh
TEST_COMMANDS += '$(LIMITS_TEST) test_huge_claims_are_refused_under_a_memory_cap'
SLOW_COMMANDS += '$(LIMITS_TEST) test_a_gibibyte_takes_the_memory_of_100_mebibytes'
SLOW_PACKAGES += time
