# SPDX-License-Identifier: GPL-2.0-only
# make tables [MODELS="name ..."] retrains the files in module/lib/tables.

TRAINING_SET ?= $(CORPUS)/train:$(CORPUS)/train-i386

# The stages that the models call. The trainer does not link the library, so
# it still builds when a table's shape has changed.
train-stages += suffix_sort bwt mtf repeats sort_cost word_filter

# The coders that the trainer watches: see module/lib/stage/training.h.
train-watched := $(addprefix codec/,plan quick adaptive guess) $(addprefix stage/,survey \
	strides rans wide_rans words_parse words_rebuild matches_parse tokens kinds_fixed \
	words_fixed matches_fixed byte_table own_table table_choice words_mixed matches_mixed \
	matches_search numbers mixer)

$(BUILD)/obj/watched/%.o: module/lib/%.c
	@mkdir -p $(@D)
	$(CC) $(ZD_CFLAGS) $(LIB_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/obj/watched/%.o $(BUILD)/obj/userspace/train/%.o: ZD_CFLAGS += -DZD_TRAINING

TRAIN_OBJS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard userspace/train/*.c)) \
	$(patsubst %,$(BUILD)/obj/module/lib/stage/%.o,$(sort $(train-stages))) \
	$(patsubst %,$(BUILD)/obj/watched/%.o,$(train-watched))

$(BUILD)/train: $(TRAIN_OBJS)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -lm -o $@

.PHONY: tables
tables: $(BUILD)/train corpus
	$(BUILD)/train '$(TRAINING_SET)' module/lib/tables $(MODELS)
