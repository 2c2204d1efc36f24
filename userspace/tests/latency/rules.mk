# SPDX-License-Identifier: GPL-2.0-only
# When the codecs hold the vector unit. "make bench-latency" times for how long.

$(BUILD)/holds-test: $(addprefix $(BUILD)/obj/,userspace/tests/latency/holds_test.o \
		module/core/sample.o) $(BUILD)/libzdense.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

HOST_TESTS += $(BUILD)/holds-test
