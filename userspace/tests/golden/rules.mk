# SPDX-License-Identifier: GPL-2.0-only
# Golden streams and the encoders' fingerprints: see Documentation/internals/fuzzing.rst.

ifdef GOLDEN_BUILD
$(LIB_OBJS): ZD_CFLAGS += -fsanitize-coverage=trace-pc

$(BUILD)/choose-golden: $(patsubst %.c,$(BUILD)/obj/%.o,userspace/tests/golden/choose.c \
		$(wildcard userspace/tests/reference/*.c userspace/tests/reference/test/forge_*.c) \
		module/core/sample.c kunit/shapes.c) $(BUILD)/libzdense.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@
endif

$(BUILD)/fingerprints: $(addprefix $(BUILD)/obj/,userspace/tests/golden/fingerprints.o \
		module/core/sample.o kunit/shapes.o) $(BUILD)/libzdense.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

.PHONY: golden-streams fingerprints
golden-streams: known-answers
	+@$(MAKE) -s $(JOBS) BUILD=$(BUILD)/golden GOLDEN_BUILD=1 CFLAGS=-Og $(BUILD)/golden/choose-golden
	userspace/tests/golden/add.sh $(BUILD)/golden/choose-golden $(ALGORITHMS)

known-answers: fingerprints
fingerprints: $(BUILD)/fingerprints
	$< >$(BUILD)/fingerprints.h
	cmp -s $(BUILD)/fingerprints.h kunit/golden/fingerprints.h || \
		cp $(BUILD)/fingerprints.h kunit/golden/fingerprints.h

# This links only the library's tables, which shows that the second decoder needs no more.
$(BUILD)/golden-forms-test: $(patsubst %.c,$(BUILD)/obj/%.o,userspace/tests/golden/forms_test.c \
		$(wildcard userspace/tests/reference/*.c)) $(filter %_tables.o,$(LIB_OBJS))
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

CHECK_TESTS += $(BUILD)/golden-forms-test
HOST_TESTS += userspace/tests/golden/check.sh userspace/tests/golden/sums_test.sh

# The answers that the modules check at load. Run "make known-answers" after any
# deliberate change to an encoder's output.

$(BUILD)/known-answers: $(addprefix $(BUILD)/obj/,userspace/tests/golden/known_answers.o \
		module/core/self_test.o module/core/sample.o) $(BUILD)/libzdense.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

.PHONY: known-answers
known-answers: $(BUILD)/known-answers
	$< >$(BUILD)/known_answers.h
	cmp -s $(BUILD)/known_answers.h module/core/known_answers.h || \
		cp $(BUILD)/known_answers.h module/core/known_answers.h
