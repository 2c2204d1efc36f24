# SPDX-License-Identifier: GPL-2.0-only
# "make guest-KERNEL" builds the modules that run.sh puts into a guest.

KERNELS := 6.1 6.12 newest
GUEST := userspace/guest
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

.PHONY: $(KERNELS:%=guest-%)
$(KERNELS:%=guest-%): guest-%:
	@$(GUEST)/install-packages.sh patch
	+@kernel=$$($(GUEST)/fetch-kernel.sh $*) && \
	mkdir -p $(BUILD)/guest && \
	$(MAKE) -s $(JOBS) $(if $(filter 6.1,$*),modules,zram) \
		KDIR=$$kernel/build KSRC=$$kernel/source \
		MODULE_DIR=$(BUILD)/guest/$* ZRAM_DIR=$(BUILD)/guest/$*/zram \
		KCFLAGS=-Werror CONFIG_DEBUG_INFO_BTF_MODULES=
