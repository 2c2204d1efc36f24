# SPDX-License-Identifier: GPL-2.0-only
# Find the kernel's features for compat.h, which explains them.

# $(call header-has,HEADER,TEXT) is y if include/HEADER exists and holds TEXT.
header-has = $(shell grep -qsF '$(2)' $(srctree)/include/$(1) && echo y)
scomp-has = $(call header-has,crypto/internal/scompress.h,$(1))

zdense-probe-y :=
zdense-probe-$(call header-has,linux/crypto.h,crypto_alloc_comp) += -DZD_HAVE_CRYPTO_COMP
zdense-probe-$(call header-has,linux/unaligned.h,get_unaligned) += -DZD_HAVE_LINUX_UNALIGNED
zdense-probe-$(call scomp-has,(*alloc_ctx)(struct crypto_scomp *tfm)) += -DZD_SCOMP_CTX_TAKES_TFM
zdense-probe-$(call scomp-has,struct crypto_acomp_streams streams) += -DZD_SCOMP_HAS_STREAMS
ccflags-y += $(zdense-probe-y)
