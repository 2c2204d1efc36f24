# SPDX-License-Identifier: GPL-2.0-only
# "make test", "make test-all" and "make lint"; see Documentation/internals/testing.rst.
#
# Other rules files add to these lists:
#   TEST_PACKAGES   Debian packages that the tests need
#   HOST_TESTS      programs and scripts that print TAP; they are made first
#   TEST_COMMANDS   quoted commands that print TAP; several run at a time
#   TEST_TARGETS    what to make before those run
#   SLOW_PACKAGES, SLOW_COMMANDS, SLOW_TARGETS   the same, for test-all only

RUN_TESTS := userspace/tests/run-tests.sh
selftests-on = 'userspace/tests/selftests/run.sh $(BUILD) $(1)'
stack-depth-on = 'userspace/tests/lint/stack_depth.py $(BUILD)/guest/$(1)'

TEST_PACKAGES += gcc libc6-dev python3
HOST_TESTS += userspace/tests/packaging/kernel-source.sh
TEST_TARGETS += kunit-kernel guest-6.1 guest-6.12 selftests kunit-sanitized userspace $(HOST_TESTS)

# The longest first, to keep every processor busy.
TESTS := $(call selftests-on,6.12) $(call selftests-on,6.1) \
	'userspace/tests/kunit/run-uml.sh $(BUILD)/uml/vmlinux' $(TEST_COMMANDS) \
	$(BUILD)/sanitized/kunit-suites $(HOST_TESTS) $(foreach kernel,6.1 6.12,$(call stack-depth-on,$(kernel)))

SLOW_TARGETS += guest-newest $(ARM_KERNELS:%=guest-%)
SLOW_COMMANDS += $(foreach kernel,newest $(ARM_KERNELS), \
		$(call selftests-on,$(kernel)) $(call stack-depth-on,$(kernel))) \
	$(call selftests-on,6.12 no-avx2 zram_test vector_test)

.PHONY: test test-all lint
test:
	@$(GUEST)/install-packages.sh $(sort $(TEST_PACKAGES))
	+@$(MAKE) -s $(JOBS) $(TEST_TARGETS)
	@BUILD=$(BUILD) $(RUN_TESTS) $(BUILD)/logs/test $(TESTS)

test-all:
	@$(GUEST)/install-packages.sh $(sort $(TEST_PACKAGES) $(SLOW_PACKAGES))
	+@$(MAKE) -s $(JOBS) $(TEST_TARGETS) $(SLOW_TARGETS)
	@BUILD=$(BUILD) $(RUN_TESTS) $(BUILD)/logs/test-all $(SLOW_COMMANDS) $(TESTS)

LINT_CHECKS := checkpatch kernel-build warnings clang-format shellcheck python kernel-doc documentation

lint:
	@$(GUEST)/install-packages.sh git perl clang-format-14 shellcheck sparse python3-docutils \
		flake8 mypy
	@$(GUEST)/fetch-kernel.sh 6.12 >/dev/null
	@BUILD=$(BUILD) $(RUN_TESTS) $(BUILD)/logs/lint $(LINT_CHECKS:%='userspace/tests/lint/lint.sh %')
