# SPDX-License-Identifier: GPL-2.0-only
# The kselftests. They run in guests only: see run.sh.

SELFTESTS := $(patsubst userspace/tests/%.c,$(BUILD)/%,$(wildcard userspace/tests/selftests/*_test.c))
SELFTEST_OBJS := $(SELFTESTS:$(BUILD)/%=$(BUILD)/obj/userspace/tests/%.o)
HARNESS_DIR ?= $(BUILD)/harness
# Not gcc-multilib, which would remove any cross compiler.
# Only a target that comes after "compiler" can ask gcc for its version.
SELFTEST_PACKAGES = libc6-dev-i386 lib32gcc-$(shell gcc -dumpversion)-dev
TEST_PACKAGES += $(SELFTEST_PACKAGES)

$(HARNESS_DIR)/kselftest_harness.h:
	@mkdir -p $(@D)
	@kernel=$$(userspace/tests/guest/fetch-kernel.sh 6.12) && \
		cp $(addprefix $$kernel/source/tools/testing/selftests/,kselftest.h $(@F)) $(@D)

$(SELFTEST_OBJS): $(HARNESS_DIR)/kselftest_harness.h
$(SELFTEST_OBJS): ZD_CFLAGS += -isystem $(HARNESS_DIR) -Wno-missing-field-initializers \
	-Wno-missing-prototypes

$(SELFTESTS): $(BUILD)/%: $(addprefix $(BUILD)/obj/,userspace/tests/%.o userspace/tests/selftests/selftest.o \
		userspace/tests/selftests/probes.o userspace/tests/guest/system.o module/core/sample.o) $(BUILD)/libzdense.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -static $(filter %.o,$^) $(filter %.a,$^) -o $@

$(filter $(addprefix $(BUILD)/selftests/,dense_% fault_test filesystem_test),$(SELFTESTS)): \
	$(BUILD)/obj/userspace/tests/selftests/dense.o

# The kernel's asm/ headers for x86-64 serve i386 too.
.PHONY: selftests
selftests: $(SELFTESTS)
	+@$(MAKE) -s BUILD=$(BUILD)/i386 HARNESS_DIR=$(HARNESS_DIR) $(BUILD)/i386/selftests/ioctl_test \
		CFLAGS='-m32 -O1 -idirafter /usr/include/x86_64-linux-gnu'
	@cp $(BUILD)/i386/selftests/ioctl_test $(BUILD)/selftests/ioctl_test32

# For the Arm guests. These share the library of the suites for the same processor.
ARM_TESTS := $(addsuffix _test,module ioctl zram backend zswap \
	$(addprefix dense_,control io pack swap trace idle))
ARM_SELFTESTS := selftests-for-aarch64-linux-gnu selftests-for-arm-linux-gnueabihf
.PHONY: $(ARM_SELFTESTS)
$(ARM_SELFTESTS): selftests-for-%: kunit-for-% $(HARNESS_DIR)/kselftest_harness.h
	+@$(call cross-make,$*) HARNESS_DIR=$(HARNESS_DIR) $(ARM_TESTS:%=$(BUILD)/$*/selftests/%)
selftests-for-aarch64-linux-gnu: ARM_TESTS += vector_test load_test

# One debug kernel with zdense in its tree, linked in two ways.
DEBUG_KERNELS := debug-built-in debug-modular
.PHONY: $(DEBUG_KERNELS)
$(DEBUG_KERNELS): debug-%:
	@userspace/tests/guest/build-kernel.sh debug 6.12 x86_64 $(BUILD)/$@ \
		$(addprefix userspace/tests/selftests/config/,base.config x86.config load.config debug.config $*.config)

# Kbuild expands this for each object. The rest of the kernel has races of its own.
.PHONY: debug-kcsan
debug-kcsan:
	@KCSAN_SANITIZE='$$(if $$(filter module/store/% module/swap/%,$$(target-stem)),y,n)' \
		userspace/tests/guest/build-kernel.sh $@ 6.12 x86_64 $(BUILD)/$@ \
		$(addprefix userspace/tests/selftests/config/,base.config x86.config load.config kcsan.config modular.config)

.PHONY: clang-kernel
clang-kernel:
	@LLVM=-19 userspace/tests/guest/build-kernel.sh clang 6.12 x86_64 $(BUILD)/$@ \
		$(addprefix userspace/tests/selftests/config/,base.config x86.config clang.config modular.config)

.PHONY: clang-arm64-64k
clang-arm64-64k:
	@LLVM=-19 userspace/tests/guest/build-kernel.sh $@ 6.12 arm64 $(BUILD)/$@ \
		$(addprefix userspace/tests/selftests/config/,base.config arm64-64k.config modular.config)

.PHONY: debug-uml
debug-uml:
	@userspace/tests/guest/build-kernel.sh $@ 6.12 um $(BUILD)/$@ userspace/tests/selftests/config/uml.config

SLOW_PACKAGES += fio e2fsprogs stress-ng
SLOW_TARGETS += debug-uml $(DEBUG_KERNELS) clang-kernel clang-arm64-64k $(ARM_SELFTESTS)
SLOW_COMMANDS += $(foreach run,faults checks dense filesystem stress command-line clang, \
	'userspace/tests/selftests/run-debug.sh $(BUILD) $(run)')
SLOW_COMMANDS += 'userspace/tests/selftests/run.sh $(BUILD) clang-arm64-64k'

load-on = 'userspace/tests/selftests/run-load.sh $(BUILD) $(CORPUS) $(1)'
SLOW_TARGETS += corpus-measure bench-kernel debug-kcsan
SLOWEST_COMMANDS += $(call load-on,debug-uml zdense-fast=6000000) \
	$(call load-on,debug-uml zdense=3750000 zdense-max=250000) \
	$(call load-on,debug-modular zdense-fast=200000 zdense=95000 zdense-max=5000) \
	$(call load-on,debug-uml zramdense=1000000) $(call load-on,debug-modular zramdense=300000) \
	$(call load-on,bench-uml zramdense=10000000) $(call load-on,debug-kcsan zramdense=100000)
SLOW_COMMANDS += $(call load-on,bench-uml kills=100) $(call load-on,bench-uml soak=64)
SLOW_COMMANDS += $(foreach kernel,newest-arm64 6.12-arm64-16k, \
	$(call load-on,$(kernel) zdense-fast=30000 zdense=30000 zdense-max=30000))

$(patsubst %,$(BUILD)/selftests/%_test,load dense_load dense_kills dense_soak): \
	$(BUILD)/obj/userspace/tests/selftests/load.o
$(BUILD)/selftests/dense_load_test: $(BUILD)/obj/userspace/tests/selftests/disturb.o
$(BUILD)/selftests/route_test: $(BUILD)/obj/userspace/tests/selftests/workload.o
SLOW_COMMANDS += $(foreach kernel,6.1 6.12 newest,'userspace/tests/selftests/run-route.sh $(BUILD) $(kernel)')

$(BUILD)/selftests/dense_oom_test: $(BUILD)/obj/userspace/tests/selftests/workload.o
SLOW_COMMANDS += $(foreach run,6.12:1 6.12:4 6.1:1 newest:4, \
	'userspace/tests/selftests/run-oom.sh $(BUILD) $(subst :, ,$(run))')
