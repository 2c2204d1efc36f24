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

TOOL_SOURCES := $(wildcard userspace/tool/*.c userspace/tool/*/*.c) \
	$(PEERS:%=userspace/tool/engine/peer/%.c)
TOOL_LIBS := -lm -pthread $(foreach peer,$(PEERS),$(peer-libs-$(peer)))
TOOL_OBJS := $(TOOL_SOURCES:%.c=$(BUILD)/obj/%.o)

userspace: $(BUILD)/zdense

$(BUILD)/zdense: $(TOOL_OBJS) $(BUILD)/libzdense.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(TOOL_LIBS) $(LDLIBS) -o $@
