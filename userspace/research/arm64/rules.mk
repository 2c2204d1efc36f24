# SPDX-License-Identifier: GPL-2.0-only
# Instruction counts for arm64; see Documentation/internals/arm64.rst.
#
#   make bench-arm64 [ARM64_PAGE_KIB=4|16] [ARM64_ALGORITHMS=names] [ARM64_PAGES=count]
#                    [ARM64_FUNCTIONS=count]

# Only a run with the usual algorithms and pages goes into the manual.
ARM64_MANUAL := $(if $(ARM64_ALGORITHMS)$(ARM64_PAGES),,Documentation/internals/arm64.rst)

ARM64_PAGE_KIB ?= 4
ARM64_ALGORITHMS ?= $(foreach name,zdense-fast zdense zdense-max csn2 bwt-rans,$(name) $(name)/scalar)
ARM64_PAGES ?= $(if $(filter 4,$(ARM64_PAGE_KIB)),64,16)
ARM64_FUNCTIONS ?= 0
ARM64_BUILD := $(BUILD)/aarch64-linux-gnu

ifeq ($(filter 4 16,$(ARM64_PAGE_KIB)),)
$(error ARM64_PAGE_KIB is '$(ARM64_PAGE_KIB)'; set it to 4 or 16)
endif

.PHONY: bench-arm64
bench-arm64: corpus-arm64
	@$(GUEST)/install-packages.sh $(ARM64_PACKAGES) llvm-19 python3
	+@$(call cross-make,aarch64-linux-gnu) $(JOBS) $(ARM64_BUILD)/libzdense.a
	@userspace/research/arm64/run.sh $(ARM64_BUILD) $(ARM64_PAGE_KIB) '$(ARM64_PAGES)' \
		'$(ARM64_FUNCTIONS)' '$(ARM64_ALGORITHMS)' '$(CORPUS)'/arm64-$(ARM64_PAGE_KIB)k/*.pages
ifneq ($(ARM64_MANUAL),)
	awk -f userspace/research/papers/splice.awk $(ARM64_BUILD)/table.rst $(ARM64_MANUAL) >$(ARM64_BUILD)/page.rst
	cp $(ARM64_BUILD)/page.rst $(ARM64_MANUAL)
endif
