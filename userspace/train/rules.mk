# SPDX-License-Identifier: GPL-2.0-only
# make tables [MODELS="name ..."] retrains the files in module/lib/tables.

TRAINING_SET ?= $(CORPUS)/train

# The stages that the models call. The trainer does not link the library, so
# it still builds when a table's shape has changed.
train-stages += suffix_sort bwt mtf repeats sort_cost word_filter

TRAIN_OBJS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard userspace/train/*.c)) \
	$(patsubst %,$(BUILD)/obj/module/lib/stage/%.o,$(sort $(train-stages)))

$(BUILD)/train: $(TRAIN_OBJS)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -lm -o $@

.PHONY: tables
tables: $(BUILD)/train corpus
	$(BUILD)/train '$(TRAINING_SET)' module/lib/tables $(MODELS)
