# SPDX-License-Identifier: GPL-2.0-only
# make tables [MODELS="name ..."] retrains the files in module/lib/tables.

TRAINING_SET ?= $(CORPUS)/train:$(CORPUS)/train-i386

# The stages that the models call. The trainer does not link the library, so
# it still builds when a table's shape has changed.
train-stages += $(addprefix bwt/,suffix_sort bwt mtf repeats word_filter) common/sort_cost

# The coders that the trainer watches: see module/lib/common/training.h.
train-watched := common/rans page/classifier page/features $(basename $(filter-out %_tables.o, \
	$(filter page/model/% page/rans/% page/mixer/%,$(zdense-lib))))

$(BUILD)/obj/watched/%.o: module/lib/%.c
	@mkdir -p $(@D)
	$(CC) $(ZD_CFLAGS) $(LIB_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/obj/watched/%.o $(BUILD)/obj/userspace/research/train/%.o: ZD_CFLAGS += -DZD_TRAINING

TRAIN_OBJS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard userspace/research/train/*.c)) \
	$(patsubst %,$(BUILD)/obj/module/lib/%.o,$(sort $(train-stages))) \
	$(patsubst %,$(BUILD)/obj/watched/%.o,$(train-watched))

$(BUILD)/train: $(TRAIN_OBJS)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -lm -o $@

.PHONY: tables
tables: $(BUILD)/train corpus
	$(BUILD)/train '$(TRAINING_SET)' module/lib/tables $(MODELS)
