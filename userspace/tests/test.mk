# SPDX-License-Identifier: GPL-2.0-only
# "make check", "make test" and "make test-all"; see Documentation/internals/testing.rst.
#
# Other rules files add to these lists:
#   CHECK_TESTS     programs and scripts that print TAP, and need no more than a C
#                   compiler, bash and what BusyBox has; they are made first
#   HOST_TESTS      the same, but they need more, so "make check" leaves them out
#   TEST_PACKAGES   Debian packages that the tests need
#   TEST_COMMANDS   quoted commands that print TAP; several run at a time
#   TEST_TARGETS    what to make before those run
#   SLOW_PACKAGES, SLOW_COMMANDS, SLOW_TARGETS   the same, for test-all only
#   SLOWEST_COMMANDS   those of test-all that take over a quarter of an hour; they start first

RUN_TESTS := userspace/tests/run-tests.sh
selftests-on = 'userspace/tests/selftests/run.sh $(BUILD) $(1)'
stack-depth-on = 'userspace/tests/lint/stack_depth.py $(BUILD)/guest/$(1)'

TEST_PACKAGES += python3
HOST_TESTS += $(CHECK_TESTS) userspace/tests/packaging/kernel-source.sh
TEST_TARGETS += kunit-kernel guest-6.1 guest-6.12 selftests kunit-sanitized userspace $(HOST_TESTS)

# The longest first, to keep every processor busy.
TESTS := $(call selftests-on,6.12) $(call selftests-on,6.1) userspace/tests/selftests/fast-only.sh \
	$(call selftests-on,6.12 small dense_small_test) \
	'userspace/tests/kunit/run-uml.sh $(BUILD)/uml/vmlinux' $(TEST_COMMANDS) \
	$(BUILD)/sanitized/kunit-suites $(HOST_TESTS) $(foreach kernel,6.1 6.12,$(call stack-depth-on,$(kernel)))

SLOW_TARGETS += guest-newest guest-6.12-rt $(ARM_KERNELS:%=guest-%) $(CLANG_KERNELS:%=clang-%)
SLOW_COMMANDS += $(foreach kernel,newest 6.12-rt $(ARM_KERNELS), \
		$(call selftests-on,$(kernel)) $(call stack-depth-on,$(kernel))) \
	$(CLANG_KERNELS:%='userspace/tests/lint/stack_depth.py $(BUILD)/clang/%') \
	$(call selftests-on,6.12 vector=0 vector_test) $(call selftests-on,6.12-rt vector=1 vector_test) \
	$(call selftests-on,6.12 no-avx2 zram_test vector_test)

# "make test" runs these suites under sanitizers, which not every compiler has.
.PHONY: check test test-all
check:
	@command -v bash >/dev/null || { echo "make check needs bash" >&2; exit 1; }
	+@$(MAKE) -s $(JOBS) $(CHECK_TESTS) $(BUILD)/kunit-suites
	@BUILD=$(BUILD) $(RUN_TESTS) $(BUILD)/logs/check $(CHECK_TESTS) $(BUILD)/kunit-suites

test: compiler
	@$(GUEST)/install-packages.sh $(sort $(TEST_PACKAGES))
	+@$(MAKE) -s $(JOBS) $(TEST_TARGETS)
	@BUILD=$(BUILD) $(RUN_TESTS) $(BUILD)/logs/test $(TESTS)

test-all: compiler
	@$(GUEST)/install-packages.sh $(sort $(TEST_PACKAGES) $(SLOW_PACKAGES))
	+@$(MAKE) -s $(JOBS) $(TEST_TARGETS) $(SLOW_TARGETS)
	@BUILD=$(BUILD) $(RUN_TESTS) $(BUILD)/logs/test-all $(SLOWEST_COMMANDS) $(SLOW_COMMANDS) $(TESTS)
