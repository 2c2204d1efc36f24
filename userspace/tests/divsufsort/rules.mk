# SPDX-License-Identifier: GPL-2.0-only
# Our suffix sort and transform against libdivsufsort's.

$(BUILD)/divsufsort-test: $(addprefix $(BUILD)/obj/,userspace/tests/divsufsort/compare_test.o \
		module/core/sample.o kunit/shapes.o) $(BUILD)/libzdense.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -ldivsufsort -o $@

TEST_PACKAGES += libdivsufsort-dev
HOST_TESTS += $(BUILD)/divsufsort-test
