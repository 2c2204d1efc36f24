# SPDX-License-Identifier: GPL-2.0-only
# The fuzzers: see Documentation/internals/fuzzing.rst.

# Debian 12 and 13 both have this version.
LLVM_VERSION := 19
FUZZ_CC ?= clang-$(LLVM_VERSION)
FUZZ_SECONDS ?= 1200
FUZZ_PACKAGES := clang-$(LLVM_VERSION) libclang-rt-$(LLVM_VERSION)-dev
FUZZ := userspace/tests/fuzz/run.sh $(BUILD)

FUZZ_TOOL_OBJS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard userspace/tool/status/*.c userspace/tool/enable/*.c) \
	$(addprefix userspace/tool/common/,args.c journal.c json.c message.c root.c swap.c system.c utf8.c))
FUZZ_OBJS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard userspace/tests/fuzz/*.c userspace/tests/reference/*.c \
	userspace/tests/reference/test/forge_*.c) module/core/sample.c kunit/shapes.c \
	$(addprefix userspace/tool/files/,block.c container.c crc32c.c))
$(FUZZ_OBJS): ZD_CFLAGS += -Wno-missing-field-initializers

# Only the code under test steers the fuzzer. Tracing comparisons finds the
# container's magic numbers, but would slow the codecs' loops several times.
ifdef FUZZ_BUILD
$(LIB_OBJS): ZD_CFLAGS += -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp,stack-depth
$(addprefix $(BUILD)/obj/userspace/tool/files/,block.o container.o) \
	$(FUZZ_TOOL_OBJS): ZD_CFLAGS += -fsanitize=fuzzer-no-link

$(BUILD)/fuzzer: $(FUZZ_OBJS) $(FUZZ_TOOL_OBJS) $(BUILD)/libzdense.a
	$(CC) $(CFLAGS) -fsanitize=fuzzer -Wl,--wrap=exit $^ -lm -o $@
endif

$(BUILD)/replayer: $(BUILD)/obj/userspace/tests/fuzz/replay/driver.o $(FUZZ_OBJS) $(FUZZ_TOOL_OBJS) \
		$(BUILD)/libzdense.a
	$(CC) $(CFLAGS) $(LDFLAGS) -Wl,--wrap=exit $^ -lm -o $@

FUZZ_CFLAGS.asan := -O2 -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_CFLAGS.msan := -O1 -fsanitize=memory
FUZZ_CFLAGS.coverage := -O1 -fprofile-instr-generate -fcoverage-mapping

.PHONY: fuzzer-asan fuzzer-msan fuzzer-coverage fuzz fuzz-coverage
fuzzer-asan fuzzer-msan fuzzer-coverage: fuzzer-%:
	+@$(MAKE) -s $(JOBS) BUILD=$(BUILD)/fuzz/$* CC=$(FUZZ_CC) FUZZ_BUILD=1 \
		CFLAGS='-gline-tables-only $(FUZZ_CFLAGS.$*)' $(BUILD)/fuzz/$*/fuzzer

# It shares its objects with the suites, so those are built first.
.PHONY: fuzzer-neon
fuzzer-neon: kunit-for-arm64-sanitized
	+@$(arm64-sanitized-make) $(BUILD)/arm64-sanitized/replayer

fuzz:
	@$(GUEST)/install-packages.sh $(FUZZ_PACKAGES) llvm-$(LLVM_VERSION) $(ARM64_SANITIZER_PACKAGES)
	+@$(MAKE) -s $(JOBS) fuzzer-asan fuzzer-msan fuzzer-neon
	@$(FUZZ) long '$(FUZZ_SECONDS)' $(FUZZ_TARGETS)
	@$(FUZZ) neon $(FUZZ_TARGETS)

fuzz-coverage:
	@$(GUEST)/install-packages.sh $(FUZZ_PACKAGES) llvm-$(LLVM_VERSION)
	+@$(MAKE) -s fuzzer-coverage
	@LLVM_VERSION=$(LLVM_VERSION) $(FUZZ) coverage $(FUZZ_TARGETS)

TEST_PACKAGES += $(FUZZ_PACKAGES)
TEST_TARGETS += fuzzer-asan fuzzer-msan
TEST_COMMANDS += '$(FUZZ) short'
SLOW_TARGETS += fuzzer-neon
SLOW_COMMANDS += '$(FUZZ) neon'
