# SPDX-License-Identifier: GPL-2.0-only
# The second decoder, and the test that holds the library against it.

REFERENCE_OBJS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard userspace/tests/reference/*.c) \
	module/core/sample.c kunit/shapes.c)

$(BUILD)/reference-test: $(REFERENCE_OBJS) $(BUILD)/libzdense.a \
		$(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard userspace/tests/reference/test/*.c))
	$(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(BUILD)/libzdense.a -o $@

CHECK_TESTS += $(BUILD)/reference-test
