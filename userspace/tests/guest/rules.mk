# SPDX-License-Identifier: GPL-2.0-only
# "make guest-KERNEL" builds the modules that run.sh puts into a guest.
# Their call graphs are for userspace/tests/lint/stack_depth.py.

ARM_KERNELS := 6.1-arm64 6.12-arm64 6.12-arm64-16k newest-arm64 6.12-armmp
KERNELS := 6.1 6.12 newest 6.12-rt $(ARM_KERNELS)
GUEST := userspace/tests/guest
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

.PHONY: compiler
compiler:
	@$(GUEST)/install-packages.sh gcc libc6-dev

# The module that verify_test needs.
encoder-fault = cp -ru userspace/tests/selftests/encoder_fault $(BUILD)/guest/$(1) && \
	$(MAKE) -s -C $$($(GUEST)/fetch-kernel.sh $(1))/build ZDENSE=$(abspath $(BUILD)/guest/$(1)) \
		M=$(abspath $(BUILD)/guest/$(1))/encoder_fault KCFLAGS=-Werror CONFIG_DEBUG_INFO_BTF_MODULES= \
		KBUILD_EXTRA_SYMBOLS=$(abspath $(BUILD)/guest/$(1))/Module.symvers modules

.PHONY: $(KERNELS:%=guest-%)
$(KERNELS:%=guest-%): guest-%:
	@$(GUEST)/install-packages.sh patch
	+@kernel=$$($(GUEST)/fetch-kernel.sh $*) && \
	mkdir -p $(BUILD)/guest && \
	$(MAKE) -s $(JOBS) $(if $(filter 6.1 6.1-%,$*),modules,zram) \
		KDIR=$$kernel/build KSRC=$$kernel/source \
		MODULE_DIR=$(BUILD)/guest/$* ZRAM_DIR=$(BUILD)/guest/$*/zram \
		KCFLAGS=-Werror ZDENSE_CFLAGS=-fcallgraph-info=su \
		CONFIG_DEBUG_INFO= CONFIG_DEBUG_INFO_BTF_MODULES=
	+@$(if $(filter $(ARM_KERNELS),$*),,$(call encoder-fault,$*))
