# SPDX-License-Identifier: GPL-2.0-only
# These objects need no flags of their own, as each function names its target.
# A compiler for 32-bit x86 may be told to make 64-bit code; otherwise it finds
# them empty.

ifneq ($(filter x86_64 amd64 i%86 um,$(zdense-machine)),)
avx2-objects = $(patsubst %,arch/x86/%_avx2.o,$(1))

# A row for each folder that is ported: page/model and page/fast;
zdense-fast-lib += $(call avx2-objects,features predict strides)
zdense-fast-lib += $(call avx2-objects,fast_parse fast_rebuild huffman sequences)

# then bwt, csn2, the rest of page/model, page/rans, page/mixer and page/pack.
zdense-lib += $(call avx2-objects,mtf word_filter)
zdense-lib += $(call avx2-objects,csn fields trend)
zdense-lib += $(call avx2-objects,matches_parse matches_search words_parse words_rebuild)
zdense-lib += $(call avx2-objects,rans_digits rans_kinds tokens)
zdense-lib += $(call avx2-objects,mixer_matches mixer_words)
zdense-lib += $(call avx2-objects,steps)
endif

# For the userspace build: the kernel's limits on code generation.
ifeq ($(zdense-machine),x86_64)
zdense-arch-cflags = -mno-sse -mno-sse2 -mno-mmx -mno-avx -mno-80387 -mno-red-zone \
	$(call cc-accepts,-falign-jumps=1 -falign-loops=1)
endif
