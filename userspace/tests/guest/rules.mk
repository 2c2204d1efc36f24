# SPDX-License-Identifier: GPL-2.0-only
# "make guest-KERNEL" builds the modules that run.sh puts into a guest.
# "make clang-KERNEL" builds them by Clang, for arm64, only to check them.
# Their frame sizes are for userspace/tests/lint/stack_depth.py.

ARM_KERNELS := 6.1-arm64 6.12-arm64 6.12-arm64-16k newest-arm64 6.12-armmp
KERNELS := 6.1 6.12 newest 6.12-rt $(ARM_KERNELS)
CLANG_KERNELS := $(filter %-arm64,$(KERNELS))
GUEST := userspace/tests/guest
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

.PHONY: compiler
compiler:
	@$(GUEST)/install-packages.sh gcc libc6-dev

# The modules that verify_test and dense_fault_test need.
encoder-fault = cp -ru userspace/tests/selftests/encoder_fault $(BUILD)/guest/$(1) && \
	$(MAKE) -s -C $$($(GUEST)/fetch-kernel.sh $(1))/build ZDENSE=$(abspath $(BUILD)/guest/$(1)) \
		M=$(abspath $(BUILD)/guest/$(1))/encoder_fault KCFLAGS=-Werror CONFIG_DEBUG_INFO_BTF_MODULES= \
		KBUILD_EXTRA_SYMBOLS=$(abspath $(BUILD)/guest/$(1))/Module.symvers modules

# $(call make-modules,DIRECTORY): for the kernel $*, which is in the shell's $kernel.
make-modules = mkdir -p $(1) && $(MAKE) -s $(JOBS) $(if $(filter 6.1 6.1-%,$*),modules,zram) \
	KDIR=$$kernel/build KSRC=$$kernel/source MODULE_DIR=$(1) ZRAM_DIR=$(1)/zram KCFLAGS=-Werror

.PHONY: $(KERNELS:%=guest-%)
$(KERNELS:%=guest-%): guest-%:
	@$(GUEST)/install-packages.sh patch
	+@kernel=$$($(GUEST)/fetch-kernel.sh $*) && \
	$(call make-modules,$(BUILD)/guest/$*) ZDENSE_CFLAGS=-fcallgraph-info=su \
		CONFIG_DEBUG_INFO= CONFIG_DEBUG_INFO_BTF_MODULES=
	+@$(if $(filter $(ARM_KERNELS),$*),,$(call encoder-fault,$*))

.PHONY: $(CLANG_KERNELS:%=clang-%)
$(CLANG_KERNELS:%=clang-%): clang-%:
	@$(GUEST)/install-packages.sh patch
	+@kernel=$$(LLVM=-19 $(GUEST)/prepare-clang.sh $*) && \
	$(call make-modules,$(BUILD)/clang/$*) ARCH=arm64 LLVM=-19 \
		ZDENSE_CFLAGS='-fstack-usage -gline-tables-only'
