# SPDX-License-Identifier: GPL-2.0-only
# libzdense.a, and the rule that compiles all userspace code.

zdense-machine := $(firstword $(subst -, ,$(shell $(CC) $(CFLAGS) -dumpmachine 2>/dev/null)))
include module/lib/objects.mk

CFLAGS ?= -O2 -g
ZD_CFLAGS := -std=gnu11 -Wall -Wextra -Wno-unused-parameter -Wno-sign-compare \
	-Wmissing-prototypes -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
	-Iinclude -Iinclude/uapi -Iuserspace/lib

cc-accepts = $(foreach flag,$(1),$(shell \
	$(CC) -Werror $(flag) -S -x c /dev/null -o /dev/null 2>/dev/null && echo $(flag)))

# The kernel's limits on code generation, so that times measured in userspace
# hold for the module.
LIB_CFLAGS := -fno-strict-aliasing -fno-strict-overflow -funsigned-char -fPIC \
	$(call cc-accepts,-fno-semantic-interposition -fconserve-stack \
		-fno-jump-tables -fno-delete-null-pointer-checks) $(zdense-arch-cflags)

LIB_OBJS := $(addprefix $(BUILD)/obj/module/lib/,$(zdense-lib) $(zdense-extra-lib))
$(LIB_OBJS): ZD_CFLAGS += $(LIB_CFLAGS)
$(filter-out $(BUILD)/obj/module/lib/arch/%,$(LIB_OBJS)): ZD_CFLAGS += $(zdense-scalar-cflags)

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(ZD_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/libzdense.a: $(LIB_OBJS)
	$(RM) $@
	$(AR) rcs $@ $^

.PHONY: userspace
userspace: $(BUILD)/libzdense.a

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
