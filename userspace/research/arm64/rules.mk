# SPDX-License-Identifier: GPL-2.0-only
# Instruction counts for arm64; see Documentation/internals/arm64.rst.
#
#   make bench-arm64 [ARM64_ALGORITHMS=names] [ARM64_PAGES=count] [ARM64_FUNCTIONS=count]

ARM64_ALGORITHMS ?= $(foreach name,zdense-fast zdense zdense-max csn2 bwt-rans,$(name) $(name)/scalar)
ARM64_PAGES ?= 32
ARM64_FUNCTIONS ?= 0

.PHONY: bench-arm64
bench-arm64: corpus-measure
	@$(GUEST)/install-packages.sh $(ARM64_PACKAGES) llvm-19 python3
	+@$(call cross-make,aarch64-linux-gnu) $(JOBS) $(BUILD)/aarch64-linux-gnu/libzdense.a
	@userspace/research/arm64/run.sh $(BUILD)/aarch64-linux-gnu '$(ARM64_PAGES)' \
		'$(ARM64_FUNCTIONS)' '$(ARM64_ALGORITHMS)' '$(CORPUS)'/measure/*.pages
