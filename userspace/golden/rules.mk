# SPDX-License-Identifier: GPL-2.0-only
# Golden streams and the encoders' fingerprints: see Documentation/fuzzing.rst.

ifdef GOLDEN_BUILD
$(LIB_OBJS): ZD_CFLAGS += -fsanitize-coverage=trace-pc

$(BUILD)/choose-golden: $(patsubst %.c,$(BUILD)/obj/%.o,userspace/golden/choose.c \
		$(wildcard userspace/reference/*.c) module/core/sample.c kunit/shapes.c) $(BUILD)/libzdense.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@
endif

$(BUILD)/fingerprints: $(addprefix $(BUILD)/obj/,userspace/golden/fingerprints.o \
		module/core/sample.o kunit/shapes.o) $(BUILD)/libzdense.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

.PHONY: golden-streams fingerprints
golden-streams: known-answers
	+@$(MAKE) -s $(JOBS) BUILD=$(BUILD)/golden GOLDEN_BUILD=1 CFLAGS=-Og $(BUILD)/golden/choose-golden
	userspace/golden/add.sh $(BUILD)/golden/choose-golden $(ALGORITHMS)

known-answers: fingerprints
fingerprints: $(BUILD)/fingerprints
	$< >$(BUILD)/fingerprints.h
	cmp -s $(BUILD)/fingerprints.h kunit/golden/fingerprints.h || \
		cp $(BUILD)/fingerprints.h kunit/golden/fingerprints.h

HOST_TESTS += userspace/golden/check.sh
