# SPDX-License-Identifier: GPL-2.0-only
# zdense bench, with each peer whose library this compiler can link.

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

TOOL_SOURCES += $(wildcard userspace/bench/*.c) $(PEERS:%=userspace/bench/peer/%.c)
TOOL_LIBS += -pthread $(foreach peer,$(PEERS),$(peer-libs-$(peer)))

# The benchmark itself; see Documentation/benchmark.rst.

BENCH_ALGORITHMS ?= zdense,zdense-max,bwt-rans,csn2
BENCH_PACKAGES := liblz4-dev liblzo2-dev zlib1g-dev libzstd-dev libbz2-dev gnuplot-nox python3 binutils
SUITE := userspace/bench/suite
RESULTS ?= $(BUILD)/results
REPORT := python3 -B $(SUITE)/report.py $(RESULTS)

.PHONY: bench-tool bench-kernel bench bench-zram bench-uml bench-redis figures figures-page

# A make of its own, which looks for the peers after they have been installed.
bench-tool:
	@userspace/guest/install-packages.sh $(BENCH_PACKAGES)
	+@$(MAKE) -s userspace

# Without TCP, which would take minutes to build, 6.12 refers to one function
# of it from dead code. This variable reaches the link, and nothing else.
bench-kernel:
	@CC_FLAGS_LTO=-Wl,--defsym=__reqsk_free=0 \
		$(GUEST)/build-kernel.sh bench 6.12 um $(BUILD)/bench-uml $(SUITE)/uml.config

bench: bench-tool corpus-measure
	@$(SUITE)/run-native.sh $(BUILD) '$(CORPUS)' $(RESULTS)/native $(BENCH_ALGORITHMS) $(CALGARY)
	@$(REPORT) memory methods latency hard_pages resources integers machines \
		$(if $(CALGARY),calgary) targets

bench-zram: bench-tool corpus-measure guest-6.1
	@$(SUITE)/run-zram.sh $(BUILD) '$(CORPUS)' $(RESULTS)/zram $(BENCH_ALGORITHMS)
	@$(REPORT) zram

bench-uml: bench-tool bench-kernel corpus-measure
	@$(SUITE)/run-uml.sh $(BUILD) '$(CORPUS)' $(RESULTS)/uml.json $(BENCH_ALGORITHMS)
	@$(REPORT) uml

REDIS_ALGORITHMS ?= lz4,zstd,zdense,zdense-max
bench-redis: bench-kernel
	@$(SUITE)/run-redis.sh $(BUILD) $(RESULTS)/redis $(REDIS_ALGORITHMS)
	@$(REPORT) redis

# Nothing runs beside the timed runs; the other two give sizes only.
figures:
	+@$(MAKE) -s $(JOBS) bench-tool bench-kernel guest-6.1
	+@$(MAKE) -s bench
	+@$(MAKE) -s bench-uml
	+@$(MAKE) -s $(JOBS) bench-zram bench-redis
	+@$(MAKE) -s figures-page

figures-page:
	$(REPORT) >$(RESULTS)/figures.rst
	cp $(RESULTS)/native/chart.svg $(RESULTS)/figures.rst Documentation/

.SECONDEXPANSION:
$(BUILD)/bench-test/measure: $(BUILD)/obj/userspace/bench/test/measure_test.o \
		$$(filter-out %/main.o,$$(TOOL_OBJS)) $(BUILD)/libzdense.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(TOOL_LIBS) $(LDLIBS) -o $@

userspace/bench/test/bench.sh: | $(BUILD)/zdense
HOST_TESTS += $(BUILD)/bench-test/measure userspace/bench/test/bench.sh
TEST_PACKAGES += $(BENCH_PACKAGES) bzip2 jq libxml2-utils python3-docutils zstd
