# SPDX-License-Identifier: GPL-2.0-only
# "make lint": each of the checks is a function in lint.sh.

# The longest first, to keep every processor busy.
LINT_CHECKS := checkpatch kernel-build warnings shellcheck python clang-format kernel-doc \
	documentation layers paths
LINT_PACKAGES = git perl patch clang-format-19 shellcheck sparse python3-sphinx flake8 mypy \
	$(SELFTEST_PACKAGES) $(filter %-dev,$(TEST_PACKAGES) $(PAPERS_PACKAGES))

HOST_TESTS += userspace/tests/lint/paths_test.sh

.PHONY: lint programs
lint: compiler
	@$(GUEST)/install-packages.sh $(sort $(filter-out $(FUZZ_PACKAGES),$(LINT_PACKAGES)))
	@$(GUEST)/fetch-kernel.sh 6.12 >/dev/null
	@BUILD=$(BUILD) $(RUN_TESTS) $(BUILD)/logs/lint $(LINT_CHECKS:%='userspace/tests/lint/lint.sh %')

# All userspace code, but for the fuzzers' guard.c, which needs clang's headers, and the
# programs that a script compiles. What only another compiler or other flags can link
# is just compiled.
programs:
	+@$(MAKE) -s userspace selftests $(HOST_TESTS) $(CORPUS_TOOLS) $(STORE_PROGRAMS) \
		$(addprefix $(BUILD)/,kunit-suites known-answers fingerprints demo train papers scratch-size \
			latency swap-pages swap-cost swap-machine time-job) \
		$(filter-out %/guard.o,$(FUZZ_OBJS)) $(KBUILD_BENCH_OBJS) \
		$(BUILD)/obj/userspace/tests/golden/choose.o
