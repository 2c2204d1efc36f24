# SPDX-License-Identifier: GPL-2.0-only
# libzdense, static and shared, and the rule that compiles all userspace code.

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
LIB_CFLAGS := -fno-strict-aliasing -fno-strict-overflow -funsigned-char \
	$(call cc-accepts,-fno-semantic-interposition -fconserve-stack \
		-fno-jump-tables -fno-delete-null-pointer-checks) $(zdense-arch-cflags)

LIB_OBJS := $(addprefix $(BUILD)/obj/module/lib/,$(zdense-lib) $(zdense-extra-lib))
$(LIB_OBJS): ZD_CFLAGS += $(LIB_CFLAGS)
$(filter-out $(BUILD)/obj/module/lib/arch/%,$(LIB_OBJS)): ZD_CFLAGS += $(zdense-scalar-cflags)

# Both libraries are made of these objects, so this must outweigh a -fno-pie in CFLAGS.
$(LIB_OBJS): PIC_CFLAGS := -fPIC

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(ZD_CFLAGS) $(CPPFLAGS) $(CFLAGS) $(PIC_CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/libzdense.a: $(LIB_OBJS)
	$(RM) $@
	$(AR) rcs $@ $^

ZDENSE_VERSION := $(shell sed -n 's/^.define ZDENSE_VERSION "\(.*\)"/\1/p' include/zdense.h)

# The interface only grows, so this number does not follow the version.
SONAME := libzdense.so.2
SHARED_LIB := $(BUILD)/$(SONAME).$(ZDENSE_VERSION)

# The flags that choose a kind of program are meant for the tool.
link-shared = $(filter-out -static --static -static-pie -pie -no-pie,$(CC) $(CFLAGS) $(LDFLAGS)) -shared
can-link-shared = $(shell echo 'int puts(const char *); int f(void) { return puts(""); }' | \
	$(link-shared) -w -fPIC -x c - -o /dev/null 2>/dev/null && echo yes)

# There is no libzdense.so here, so that "-L$(BUILD) -lzdense" makes a program that runs anywhere.
$(SHARED_LIB): $(LIB_OBJS) userspace/lib/libzdense.map
	$(if $(can-link-shared), \
		$(link-shared) -Xlinker -soname=$(SONAME) -Xlinker --version-script=$(filter %.map,$^) \
			$(LIB_OBJS) -o $@ && ln -sf $(@F) $(@D)/$(SONAME), \
		@echo "$(CC) links no shared library with these flags, so $(@F) is left out")

.PHONY: userspace
userspace: $(BUILD)/libzdense.a $(SHARED_LIB)

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
