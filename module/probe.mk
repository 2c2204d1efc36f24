# SPDX-License-Identifier: GPL-2.0-only
# Find the kernel's features for compat.h, which explains them.

# $(call header-has,HEADER,TEXT) is y if include/HEADER exists and holds TEXT.
header-has = $(shell grep -qsF '$(2)' $(srctree)/include/$(1) && echo y)
scomp-has = $(call header-has,crypto/internal/scompress.h,$(1))

left-paren := (

zdense-probe-y :=
zdense-probe-$(call header-has,linux/crypto.h,crypto_alloc_comp) += -DZD_HAVE_CRYPTO_COMP
zdense-probe-$(call header-has,linux/unaligned.h,get_unaligned) += -DZD_HAVE_LINUX_UNALIGNED
zdense-probe-$(call scomp-has,(*alloc_ctx)(struct crypto_scomp *tfm)) += -DZD_SCOMP_CTX_TAKES_TFM
zdense-probe-$(call scomp-has,struct crypto_acomp_streams streams) += -DZD_SCOMP_HAS_STREAMS
zdense-probe-$(call header-has,linux/zsmalloc.h,zs_map_object) += -DZD_ZS_HAS_MAP_OBJECT
zdense-probe-$(call header-has,linux/zsmalloc.h,int nid) += -DZD_ZS_MALLOC_TAKES_NODE
zdense-probe-$(call header-has,linux/zsmalloc.h,mem_len$(comma) void *local_copy) += -DZD_ZS_READ_TAKES_LEN
zdense-probe-$(call header-has,linux/blkdev.h,(*rw_page)) += -DZD_HAVE_RW_PAGE
zdense-probe-$(call header-has,linux/blkdev.h,blk_alloc_disk(lim$(comma) node_id)) += -DZD_DISK_TAKES_LIMITS
zdense-probe-$(call header-has,linux/blkdev.h,BLK_FEAT_SYNCHRONOUS) += -DZD_HAVE_BLK_FEATURES
zdense-probe-$(call header-has,linux/shrinker.h,shrinker_alloc) += -DZD_HAVE_SHRINKER_ALLOC
zdense-probe-$(call header-has,linux/swap.h,mm_account_reclaimed_pages) += -DZD_HAVE_ACCOUNT_RECLAIMED
zdense-probe-$(call header-has,linux/device/class.h,(*show)$(left-paren)const struct class) += -DZD_CLASS_ATTR_IS_CONST
ccflags-y += $(zdense-probe-y)
