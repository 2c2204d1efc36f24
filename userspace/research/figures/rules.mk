# SPDX-License-Identifier: GPL-2.0-only
# The benchmarks; see Documentation/internals/benchmark.rst.

# Every algorithm of zdense.ko. Those with zdense's name are the choices for swap.
main-algorithms = $(shell sed -n 's/^ZD_CODEC(.*"\($(1)\)")$$/\1/p' module/lib/codec_list.h | paste -sd,)
BENCH_ALGORITHMS ?= $(call main-algorithms,.*)
SWAP_ALGORITHMS ?= $(call main-algorithms,zdense.*)
REDIS_ALGORITHMS ?= lz4,zstd,$(SWAP_ALGORITHMS)
KERNEL_PEERS := lz4,lzo-rle,zstd

BENCH_PACKAGES := liblz4-dev liblzo2-dev zlib1g-dev libzstd-dev libbz2-dev gnuplot-nox python3 binutils
SUITE := userspace/research/figures
RESULTS ?= $(BUILD)/results
REPORT := python3 -B $(SUITE)/report.py $(RESULTS)

.PHONY: bench-tool bench-kernel bench bench-held-out bench-zram bench-uml bench-swap bench-redis
.PHONY: bench-routes figures figures-page

# A make of its own, which looks for the peers after they have been installed.
bench-tool:
	@userspace/tests/guest/install-packages.sh $(BENCH_PACKAGES)
	+@$(MAKE) -s userspace

# UML calls memcpy() even for a few bytes, and has lzo copy byte by byte, which an
# x86-64 kernel does not.
BENCH_KCFLAGS := -fbuiltin -DCONFIG_HAVE_EFFICIENT_UNALIGNED_ACCESS=1

# Without TCP, which would take minutes to build, 6.12 refers to one function
# of it from dead code. CC_FLAGS_LTO reaches the link, and nothing else.
build-bench-kernel = KCFLAGS='$(BENCH_KCFLAGS)' CC_FLAGS_LTO=-Wl,--defsym=__reqsk_free=0 \
	$(GUEST)/build-kernel.sh $(1) 6.12 um $(BUILD)/$(1)-uml $(SUITE)/uml.config

bench-kernel:
	@$(call build-bench-kernel,bench)

$(BUILD)/swap-pages $(BUILD)/swap-cost: $(BUILD)/%: $(BUILD)/obj/$(SUITE)/%.o $(PAGING_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

bench: bench-tool kbuild-bench corpus-measure corpus-arm64 corpus-dict
	@$(SUITE)/run-native.sh $(BUILD) '$(CORPUS)' $(RESULTS)/native $(BENCH_ALGORITHMS) $(CALGARY)
	@$(REPORT) memory data methods latency large_pages hard_pages resources others integers \
		machines $(if $(CALGARY),calgary) targets

bench-held-out: bench-tool kbuild-bench corpus-held-out corpus-dict
	@$(SUITE)/run-held-out.sh $(BUILD) '$(CORPUS)' $(RESULTS)/held-out $(BENCH_ALGORITHMS) $(SWAP_ALGORITHMS)
	@$(REPORT) held_out

bench-zram: bench-tool corpus-measure guest-6.1
	@$(SUITE)/run-zram.sh $(BUILD) '$(CORPUS)' $(RESULTS)/zram $(BENCH_ALGORITHMS)
	@$(REPORT) zram

bench-uml: bench-tool bench-kernel corpus-measure
	@$(SUITE)/run-uml.sh $(BUILD) '$(CORPUS)' $(RESULTS)/uml.json $(BENCH_ALGORITHMS)
	@$(REPORT) uml

bench-swap: bench-kernel corpus-measure $(BUILD)/swap-pages
	@$(SUITE)/run-swap.sh $(BUILD) '$(CORPUS)/measure' $(RESULTS)/swap $(BENCH_ALGORITHMS),zramdense,$(KERNEL_PEERS) \
		$(SWAP_ALGORITHMS),$(KERNEL_PEERS)
	@$(REPORT) faults jobs

bench-redis: bench-kernel
	@$(SUITE)/run-redis.sh $(BUILD) $(RESULTS)/redis $(REDIS_ALGORITHMS)
	@$(REPORT) redis

# zdense-max is slow to emulate, so only 6.12 has it.
route-cases = stock:lz4 stock:zstd $(addprefix zram:,zdense-fast zdense $(if $(filter 6.12,$(1)),zdense-max))

bench-routes: userspace corpus-measure guest-6.1 guest-6.12 guest-newest $(BUILD)/swap-cost
	@$(GUEST)/install-packages.sh python3
	@$(foreach kernel,6.1 6.12 newest,$(SUITE)/run-routes.sh $(BUILD) '$(CORPUS)' \
		$(RESULTS)/routes/$(kernel) $(kernel) $(call route-cases,$(kernel)) &&) :
	@python3 -B $(SUITE)/routes.py $(RESULTS)

# Nothing runs beside the timed runs; the last three give sizes only.
figures:
	+@$(MAKE) -s $(JOBS) bench-tool bench-kernel guest-6.1
	+@for timed in bench bench-held-out bench-uml bench-swap; do $(MAKE) -s $$timed || exit; done
	+@$(MAKE) -s $(JOBS) bench-zram bench-redis bench-routes
	+@$(MAKE) -s figures-page

figures-page:
	$(REPORT) >$(RESULTS)/figures.rst
	cp $(RESULTS)/held-out/chart.svg $(RESULTS)/figures.rst Documentation/internals/
	python3 -B $(SUITE)/routes.py $(RESULTS) Documentation/internals/enable.rst
