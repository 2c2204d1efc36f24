# SPDX-License-Identifier: GPL-2.0-only
# These objects need no flags of their own, as each function names its target.
# A compiler for 32-bit x86 may be told to make 64-bit code; otherwise it finds
# them empty.

ifneq ($(filter x86_64 amd64 i%86 um,$(zdense-machine)),)
zdense-lib += $(patsubst %,arch/x86/%_avx2.o,mtf word_filter csn fields trend)
zdense-lib += $(patsubst %,arch/x86/%_avx2.o,strides words_parse matches_parse matches_search)
zdense-lib += $(patsubst %,arch/x86/%_avx2.o,rans_kinds tokens mixer_words mixer_matches)
zdense-lib += $(patsubst %,arch/x86/%_avx2.o,predict huffman sequences fast_parse fast_rebuild)
endif

# For the userspace build: the kernel's limits on code generation.
ifeq ($(zdense-machine),x86_64)
zdense-arch-cflags = -mno-sse -mno-sse2 -mno-mmx -mno-avx -mno-80387 -mno-red-zone \
	$(call cc-accepts,-falign-jumps=1 -falign-loops=1)
endif
