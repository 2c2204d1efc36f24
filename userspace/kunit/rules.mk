# SPDX-License-Identifier: GPL-2.0-only
# The library's KUnit suites as a program: $(BUILD)/kunit-suites with the flags given,
# and "make kunit-native [SUITES=pattern]" under ASan and UBSan.

KERNEL_ONLY_SUITES := kunit/crypto_test.c
KUNIT_OBJS := $(patsubst %.c,$(BUILD)/obj/%.o,userspace/kunit/runner.c module/sample.c \
	module/self_test.c $(filter-out $(KERNEL_ONLY_SUITES),$(sort $(wildcard kunit/*.c))))
$(KUNIT_OBJS): ZD_CFLAGS += -Iuserspace/kunit/include -Wno-missing-field-initializers

$(BUILD)/kunit-suites: $(KUNIT_OBJS) $(BUILD)/libzdense.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

.PHONY: kunit-sanitized kunit-native
kunit-sanitized:
	+@$(MAKE) -s $(JOBS) BUILD=$(BUILD)/sanitized $(BUILD)/sanitized/kunit-suites \
		CFLAGS='-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all'

kunit-native: kunit-sanitized
	$(BUILD)/sanitized/kunit-suites '$(or $(SUITES),*)'

# The real KUnit, in a UML kernel with KASAN and UBSAN.
.PHONY: kunit-kernel kunit
kunit-kernel:
	@userspace/guest/build-kernel.sh kunit 6.12 um $(BUILD)/uml \
		kunit/.kunitconfig userspace/guest/uml.config

kunit: kunit-kernel
	userspace/kunit/run-uml.sh $(BUILD)/uml/vmlinux '$(SUITES)'
