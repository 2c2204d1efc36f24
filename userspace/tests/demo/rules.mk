# SPDX-License-Identifier: GPL-2.0-only
# "make demo [KERNEL=6.1|6.12|newest]"

KERNEL ?= 6.12

$(BUILD)/demo: $(addprefix $(BUILD)/obj/userspace/tests/,demo/main.o guest/system.o)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

.PHONY: demo
demo: compiler
	@echo "Building the modules for Linux $(KERNEL), from its headers alone"
	+@kernel=$$($(GUEST)/fetch-kernel.sh $(KERNEL)-no-source) && \
	$(MAKE) -s $(JOBS) modules $(BUILD)/demo KDIR=$$kernel/build MODULE_DIR=$(BUILD)/guest/$(KERNEL)-no-source \
		CONFIG_DEBUG_INFO= CONFIG_DEBUG_INFO_BTF_MODULES=
	@userspace/tests/demo/run.sh $(BUILD) $(KERNEL)-no-source
