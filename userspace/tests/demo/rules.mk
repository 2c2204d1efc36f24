# SPDX-License-Identifier: GPL-2.0-only
# "make demo [KERNEL=6.1|6.12|newest]"

KERNEL ?= 6.1

$(BUILD)/demo: $(addprefix $(BUILD)/obj/userspace/tests/,demo/main.o guest/system.o)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

.PHONY: demo
demo: compiler
	@echo "Building the modules for Linux $(KERNEL)"
	+@$(MAKE) -s $(JOBS) guest-$(KERNEL) $(BUILD)/demo
	@userspace/tests/demo/run.sh $(BUILD) $(KERNEL)
