# SPDX-License-Identifier: GPL-2.0-only
# The swap device beside stock zram; see Documentation/internals/benchmark.rst.

DEVICES ?= lz4,zstd,zramdense
ROWS ?= idle,random,fill,freed-pages,freed-runs
MACHINES ?= desktop,browser,server,build
MACHINE_SET ?= machines
DEVICE_JOBS ?= skewed,uniform,query,compile,heap,switch
PACKING ?= idle
RUNS ?= 1

DEVICE_BENCH := userspace/research/device
DEVICE_RESULTS = $(RESULTS)/device
DEVICE_REPORT = PYTHONPATH=$(SUITE) python3 -B $(DEVICE_BENCH)/device_report.py \
	$(DEVICE_RESULTS)/$(MACHINE_SET) $(DEVICE_RESULTS)/jobs
run-machines = $(DEVICE_BENCH)/run-machines.sh $(BUILD) '$(CORPUS)/$(MACHINE_SET)' \
	$(DEVICE_RESULTS)/$(MACHINE_SET) '$(ROWS)' '$(MACHINES)' '$(DEVICES)' '$(PACKING)' '$(RUNS)'
run-faults = $(SUITE)/run-swap.sh $(BUILD) '$(CORPUS)/$(MACHINE_SET)' \
	$(DEVICE_RESULTS)/$(MACHINE_SET)/recent '$(DEVICES)'
run-jobs = $(DEVICE_BENCH)/run-jobs.sh $(1) $(BUILD) $(DEVICE_RESULTS)/jobs '$(DEVICE_JOBS)'

PAGING_OBJECTS := $(addprefix $(BUILD)/obj/userspace/,research/figures/paging.o \
	$(addprefix tool/common/,message.o root.o system.o))

$(BUILD)/swap-machine: $(BUILD)/obj/$(DEVICE_BENCH)/machine.o
$(BUILD)/swap-machine $(BUILD)/time-job: $(BUILD)/%: $(BUILD)/obj/$(DEVICE_BENCH)/%.o $(PAGING_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

.PHONY: bench-device bench-device-machines bench-device-faults bench-device-jobs
.PHONY: device-report device-page device-traces trace-kernel

bench-device bench-device-machines: corpus-$(MACHINE_SET) $(BUILD)/swap-machine
bench-device bench-device-faults: corpus-$(MACHINE_SET) $(BUILD)/swap-pages
bench-device bench-device-jobs device-traces: $(BUILD)/time-job
bench-device bench-device-machines bench-device-faults bench-device-jobs: bench-kernel

bench-device:
	@$(RM) -r $(DEVICE_RESULTS)/$(MACHINE_SET) $(DEVICE_RESULTS)/jobs
	@$(run-machines)
	@$(run-faults)
	@$(call run-jobs,time) '$(DEVICES)'
	@$(DEVICE_REPORT)

bench-device-machines:
	@$(run-machines)
	@$(DEVICE_REPORT) '$(ROWS)'

bench-device-faults:
	@$(run-faults)
	@$(DEVICE_REPORT) recent

bench-device-jobs:
	@$(call run-jobs,time) '$(DEVICES)'
	@$(DEVICE_REPORT) jobs

device-report:
	@$(DEVICE_REPORT)

DEVICE_PAGES := Documentation/internals

device-page: MACHINE_SET := machines-held-out
device-page:
	@$(GUEST)/install-packages.sh gnuplot-nox python3
	PYTHONPATH=$(SUITE) python3 -B $(DEVICE_BENCH)/headline.py $(DEVICE_RESULTS)/$(MACHINE_SET) \
		README.md $(DEVICE_PAGES)/device-chart.svg
	$(DEVICE_REPORT) $(DEVICE_PAGES)/device-figures.rst

# A kernel of its own, so that no time includes the tracepoints.
trace-kernel:
	@$(call build-bench-kernel,trace) $(DEVICE_BENCH)/trace.config

device-traces: trace-kernel
	@$(call run-jobs,trace) zramdense '$(CORPUS)/traces'
