# SPDX-License-Identifier: GPL-2.0-only
# The KUnit suites as a program: $(BUILD)/kunit-suites with the flags given,
# and "make kunit-native [SUITES=pattern]" under ASan and UBSan.

KERNEL_ONLY_SUITES := kunit/core/crypto_test.c
KUNIT_OBJS := $(patsubst %.c,$(BUILD)/obj/%.o,userspace/tests/kunit/runner.c module/core/sample.c \
	module/core/self_test.c $(filter-out $(KERNEL_ONLY_SUITES),$(sort $(wildcard kunit/*.c kunit/*/*.c))))
$(KUNIT_OBJS): ZD_CFLAGS += -Iuserspace/tests/kunit/include -Wno-missing-field-initializers

$(BUILD)/kunit-suites: $(KUNIT_OBJS) $(STORE_OBJS) $(BUILD)/libzdense.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -pthread -o $@

SANITIZER_CFLAGS := -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all

.PHONY: kunit-sanitized kunit-native
kunit-sanitized:
	+@$(MAKE) -s $(JOBS) BUILD=$(BUILD)/sanitized $(BUILD)/sanitized/kunit-suites \
		CFLAGS='$(SANITIZER_CFLAGS)'

kunit-native: kunit-sanitized
	$(BUILD)/sanitized/kunit-suites '$(or $(SUITES),*)'

# The real KUnit, in a UML kernel with KASAN and UBSAN.
.PHONY: kunit-kernel kunit
kunit-kernel:
	@userspace/tests/guest/build-kernel.sh kunit 6.12 um $(BUILD)/uml \
		kunit/.kunitconfig userspace/tests/guest/uml.config

kunit: kunit-kernel
	userspace/tests/kunit/run-uml.sh $(BUILD)/uml/vmlinux '$(SUITES)'

# The same suites on other processors. Their known answers show that the streams
# are the same there: with 32-bit words, and big-endian.
CROSS_QEMU.arm-linux-gnueabihf := qemu-arm
CROSS_QEMU.s390x-linux-gnu := qemu-s390x
CROSS_TRIPLETS := aarch64-linux-gnu arm-linux-gnueabihf s390x-linux-gnu
cross-make = $(MAKE) -s BUILD=$(BUILD)/$(1) CC=$(1)-gcc AR=$(1)-ar LDFLAGS=-static

.PHONY: $(CROSS_TRIPLETS:%=kunit-for-%)
$(CROSS_TRIPLETS:%=kunit-for-%): kunit-for-%:
	+@$(call cross-make,$*) $(BUILD)/$*/kunit-suites

# arm64 has vector code of its own, so "make test" has that one. The Cortex-A53 knows
# only Armv8.0.
ARM64_PACKAGES := qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross
TEST_PACKAGES += $(ARM64_PACKAGES)
TEST_TARGETS += kunit-for-aarch64-linux-gnu
TEST_COMMANDS += 'qemu-aarch64 -cpu cortex-a53 $(BUILD)/aarch64-linux-gnu/kunit-suites'

# The NEON code under ASan and UBSan. The runtime is GCC 12's on either release, as
# Debian 13's own crashes as it starts. The leak checker needs ptrace, which
# qemu-user lacks.
ARM64_SANITIZER_PACKAGES := $(ARM64_PACKAGES) gcc-12-aarch64-linux-gnu
arm64-sanitized-make = $(call cross-make,aarch64-linux-gnu) BUILD=$(BUILD)/arm64-sanitized \
	CC=aarch64-linux-gnu-gcc-12 CPPFLAGS=-Iuserspace/tests/kunit/checked \
	CFLAGS='$(SANITIZER_CFLAGS)' LDFLAGS='-static-libasan -static-libubsan'

.PHONY: kunit-for-arm64-sanitized
kunit-for-arm64-sanitized:
	+@$(arm64-sanitized-make) $(BUILD)/arm64-sanitized/kunit-suites

SLOW_PACKAGES += $(ARM64_SANITIZER_PACKAGES)
SLOW_TARGETS += kunit-for-arm64-sanitized
SLOW_COMMANDS += 'ASAN_OPTIONS=detect_leaks=0 qemu-aarch64 -cpu cortex-a53 \
	-L /usr/aarch64-linux-gnu $(BUILD)/arm64-sanitized/kunit-suites'

SLOW_TRIPLETS := $(filter-out aarch64-%,$(CROSS_TRIPLETS))
SLOW_PACKAGES += $(SLOW_TRIPLETS:%=gcc-%) $(patsubst %,libc6-dev-%-cross,armhf s390x)
SLOW_TARGETS += $(SLOW_TRIPLETS:%=kunit-for-%)
SLOW_COMMANDS += $(foreach triplet,$(SLOW_TRIPLETS), \
	'$(CROSS_QEMU.$(triplet)) $(BUILD)/$(triplet)/kunit-suites')
