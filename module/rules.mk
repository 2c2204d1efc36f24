# SPDX-License-Identifier: GPL-2.0-only
# The modules, built in a copy of the source so that each kernel can have its own.
#
#   make modules [KDIR=headers]          $(MODULE_DIR)/zdense*.ko and zramdense.ko
#   make zram [KDIR=headers] KSRC=source those, and $(ZRAM_DIR)/zram.ko
#
# With ZDENSE_FAST_ONLY=y, both have zdense-fast alone.

KDIR ?= /lib/modules/$(shell uname -r)/build
KSRC ?= $(KDIR)
MODULE_DIR ?= $(BUILD)/modules
ZRAM_DIR ?= $(BUILD)/zram

MODULE_SOURCES = Kbuild $(shell find include module -name '*.[ch]' ! -name '*.mod.c' -o -name '*.mk')
kbuild = $(MAKE) -C $(KDIR) M=$(abspath $(1))

.PHONY: modules zram zram-source
modules:
	@test -f $(KDIR)/Makefile || \
		{ echo "No kernel headers in $(KDIR): install them, or set KDIR" >&2; exit 1; }
	@mkdir -p $(MODULE_DIR)
	@$(if $(filter y,$(ZDENSE_FAST_ONLY)),$(RM) $(MODULE_DIR)/zdense_extra.ko)
	@cp -u --parents $(MODULE_SOURCES) $(MODULE_DIR)
	+$(call kbuild,$(MODULE_DIR)) modules

zram-source:
	@$(RM) $(ZRAM_DIR)/zram.ko
	@module/zram/prepare.sh $(KDIR) $(KSRC) $(ZRAM_DIR) $(abspath $(MODULE_DIR))

zram: zram-source modules
	+$(call kbuild,$(ZRAM_DIR)) KBUILD_EXTRA_SYMBOLS=$(abspath $(MODULE_DIR))/Module.symvers modules || \
		{ echo "make zram: the build failed; does the source in $(KSRC) match the kernel?" >&2; exit 1; }
