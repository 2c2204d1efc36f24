# SPDX-License-Identifier: GPL-2.0-only
# How long the codecs hold the vector unit. It goes by the clock, so only
# "make test-all" runs it.

$(BUILD)/latency-test: $(addprefix $(BUILD)/obj/,userspace/tests/latency/latency_test.o \
		module/core/sample.o) $(BUILD)/libzdense.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

SLOW_TARGETS += $(BUILD)/latency-test
SLOW_COMMANDS += $(BUILD)/latency-test
