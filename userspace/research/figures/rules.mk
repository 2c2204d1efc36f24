# SPDX-License-Identifier: GPL-2.0-only
# The benchmarks; see Documentation/user/benchmark.rst.

BENCH_ALGORITHMS ?= zdense,zdense-max,bwt-rans,csn2
BENCH_PACKAGES := liblz4-dev liblzo2-dev zlib1g-dev libzstd-dev libbz2-dev gnuplot-nox python3 binutils
SUITE := userspace/research/figures
RESULTS ?= $(BUILD)/results
REPORT := python3 -B $(SUITE)/report.py $(RESULTS)

.PHONY: bench-tool bench-kernel bench bench-zram bench-uml bench-redis figures figures-page

# A make of its own, which looks for the peers after they have been installed.
bench-tool:
	@userspace/tests/guest/install-packages.sh $(BENCH_PACKAGES)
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
	cp $(RESULTS)/native/chart.svg $(RESULTS)/figures.rst Documentation/user/
