# SPDX-License-Identifier: GPL-2.0-only
# The tests of "zdense bench" and of the report.

$(BUILD)/bench-test/measure: $(BUILD)/obj/userspace/tests/bench/measure_test.o \
		$(filter-out %/main.o,$(TOOL_OBJS)) $(BUILD)/libzdense.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(TOOL_LIBS) $(LDLIBS) -o $@

userspace/tests/bench/bench.sh: | $(BUILD)/zdense
CHECK_TESTS += $(BUILD)/bench-test/measure
HOST_TESTS += userspace/tests/bench/bench.sh userspace/tests/bench/device_page.sh
TEST_PACKAGES += $(BENCH_PACKAGES) bzip2 jq libxml2-utils python3-docutils zstd

SLOW_TARGETS += kbuild-bench
SLOW_COMMANDS += userspace/tests/bench/kbuild.sh
