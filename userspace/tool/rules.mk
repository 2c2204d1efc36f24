# SPDX-License-Identifier: GPL-2.0-only
# The zdense command, with each peer whose library this compiler can link.

# peer-found HEADER,FUNCTION,LIBRARY
peer-found = $(shell echo 'int main(void) { return !$(2)(); }' | \
	$(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -include $(1) -x c - $(3) -o /dev/null 2>/dev/null && echo yes)

peer-libs-lz4 := -llz4
peer-libs-lzo := -llzo2
peer-libs-zlib := -lz
peer-libs-zstd := -lzstd
peer-libs-bzip2 := -lbz2

# PEERS= on the command line builds without any.
ifeq ($(origin PEERS),undefined)
PEERS := $(if $(call peer-found,lz4.h,LZ4_versionNumber,$(peer-libs-lz4)),lz4) \
	$(if $(call peer-found,lzo/lzo1x.h,lzo_version,$(peer-libs-lzo)),lzo) \
	$(if $(call peer-found,zlib.h,zlibVersion,$(peer-libs-zlib)),zlib) \
	$(if $(call peer-found,zstd.h,ZSTD_versionNumber,$(peer-libs-zstd)),zstd) \
	$(if $(call peer-found,bzlib.h,BZ2_bzlibVersion,$(peer-libs-bzip2)),bzip2)
endif

# The device's store takes the size of a page when it is compiled, and the tool learns
# it when it runs. So there is a store for each size, whose global names end in that size.
TOOL_PAGE_SIZES := 4096 16384 65536
SIZED_SOURCES := $(filter module/% %/pool.c,$(STORE_SOURCES)) userspace/tool/estimate/store.c
sized-objs = $(SIZED_SOURCES:%.c=$(BUILD)/obj/page-$(1)/%.o)

define sized-store
$(call sized-objs,$(1)): $(BUILD)/obj/page-$(1)/%.o: %.c
	@mkdir -p $$(@D)
	$$(CC) $$(ZD_CFLAGS) -DPAGE_SIZE=$(1)UL -DSHIM_ONE_THREAD -include $(BUILD)/obj/page-$(1)/names.h \
		$$(CPPFLAGS) $$(CFLAGS) -MMD -MP -c $$< -o $$@
$(call sized-objs,$(1)): $(BUILD)/obj/page-$(1)/names.h
endef
$(foreach size,$(TOOL_PAGE_SIZES),$(eval $(call sized-store,$(size))))

$(BUILD)/obj/page-%/names.h: $(SIZED_SOURCES)
	@mkdir -p $(@D)
	@sed -n 's/^[a-z].*[ *]\(z[ds]_[a-z_]*\)(.*/#define \1 \1_$*/p' $^ >$@
	@echo '#define STORE_OPS store_ops_$*' >>$@

TOOL_SOURCES := $(filter-out $(SIZED_SOURCES),$(wildcard userspace/tool/*.c userspace/tool/*/*.c)) \
	userspace/store/store_shim.c \
	$(PEERS:%=userspace/tool/engine/peer/%.c)
TOOL_LIBS := -lm -pthread $(foreach peer,$(PEERS),$(peer-libs-$(peer)))
TOOL_OBJS := $(TOOL_SOURCES:%.c=$(BUILD)/obj/%.o) $(foreach size,$(TOOL_PAGE_SIZES),$(call sized-objs,$(size)))

userspace: $(BUILD)/zdense

$(BUILD)/zdense: $(TOOL_OBJS) $(BUILD)/libzdense.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(TOOL_LIBS) $(LDLIBS) -o $@
