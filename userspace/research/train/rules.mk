# SPDX-License-Identifier: GPL-2.0-only
# make tables [MODELS="name ..."] trains new tables into $(BUILD)/tables.
# Those in module/lib are released, and stay as they are.

# Packs need neighbouring pages, so MODELS=steps is trained on whole machines, by itself.
ifeq ($(MODELS),steps)
TRAINING_SET ?= $(CORPUS)/machines:$(CORPUS)/train-data
tables: corpus-machines
endif
TRAINING_SET ?= $(CORPUS)/train:$(CORPUS)/train-i386:$(CORPUS)/train-data

# The trainer has its own build of the library, which it can watch (see
# module/lib/common/training.h), and leaves out the tables that it makes. So it
# still builds when a table's shape has changed.
WATCHED_OBJS := $(addprefix $(BUILD)/obj/watched/,$(filter-out %_tables.o,$(zdense-lib)))

$(BUILD)/obj/watched/%.o: module/lib/%.c
	@mkdir -p $(@D)
	$(CC) $(ZD_CFLAGS) $(LIB_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/obj/watched/%.o $(BUILD)/obj/userspace/research/train/%.o: ZD_CFLAGS += -DZD_TRAINING

$(BUILD)/watched.a: $(WATCHED_OBJS)
	$(RM) $@
	$(AR) rcs $@ $^

TRAIN_OBJS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard userspace/research/train/*.c))
$(TRAIN_OBJS): ZD_CFLAGS += -Wno-missing-field-initializers

$(BUILD)/train: $(TRAIN_OBJS) $(BUILD)/watched.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -lm -o $@

.PHONY: tables
tables: $(BUILD)/train corpus
	@mkdir -p $(BUILD)/tables
	$(BUILD)/train '$(TRAINING_SET)' $(BUILD)/tables $(MODELS)
