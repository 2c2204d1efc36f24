# SPDX-License-Identifier: GPL-2.0-only
# Only these objects may touch the vector registers.

ifneq ($(filter aarch64 arm64,$(zdense-machine)),)
ifeq ($(KERNELRELEASE),)
zdense-neon := y

# For the userspace build: the kernel's limit on all other objects.
zdense-scalar-cflags = -mgeneral-regs-only
else
neon-header-has = $(shell grep -qsF '$(2)' $(srctree)/arch/arm64/include/asm/$(1) && echo y)

# A kernel without this flag, such as 6.1, holds off softirqs and preemption for
# as long as NEON is in use. There the code stays scalar.
zdense-neon := $(and $(CONFIG_ARCH_HAS_KERNEL_FPU_SUPPORT), \
	$(call neon-header-has,thread_info.h,TIF_KERNEL_FPSTATE))
ccflags-$(zdense-neon) += -DZD_KERNEL_NEON
ccflags-$(call neon-header-has,neon.h,user_fpsimd_state) += -DZD_NEON_TAKES_STATE
endif

ifeq ($(zdense-neon),y)
neon-objects = $(patsubst %,arch/arm64/%_neon.o,$(1))

# A row for each folder that is ported: page/model and page/fast;
zdense-fast-lib += $(call neon-objects,features predict strides)
zdense-fast-lib += $(call neon-objects,fast_parse fast_rebuild sequences)

# then bwt, csn2, the rest of page/model, page/rans, page/mixer and page/pack.
zdense-lib += $(call neon-objects,mtf word_filter)
zdense-lib += $(call neon-objects,csn fields trend)
zdense-lib += $(call neon-objects,matches_parse matches_search words_rebuild)
zdense-lib += $(call neon-objects,rans_digits rans_kinds tokens)
zdense-lib += $(call neon-objects,mixer_matches mixer_words)
zdense-lib += $(call neon-objects,steps)

ifneq ($(KERNELRELEASE),)
$(foreach object,$(filter arch/arm64/%,$(zdense-fast-lib) $(zdense-lib)), \
	$(eval CFLAGS_module/lib/$(object) += $(CC_FLAGS_FPU)) \
	$(eval CFLAGS_REMOVE_module/lib/$(object) += $(CC_FLAGS_NO_FPU)))
endif
endif
endif
