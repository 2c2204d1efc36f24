# SPDX-License-Identifier: GPL-2.0-only
# The answers that the modules check at load. Run "make known-answers" after any
# deliberate change to an encoder's output.

$(BUILD)/known-answers: $(addprefix $(BUILD)/obj/,userspace/known_answers/main.o \
		module/core/self_test.o module/core/sample.o) $(BUILD)/libzdense.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

.PHONY: known-answers
known-answers: $(BUILD)/known-answers
	$< >$(BUILD)/known_answers.h
	cmp -s $(BUILD)/known_answers.h module/core/known_answers.h || \
		cp $(BUILD)/known_answers.h module/core/known_answers.h
