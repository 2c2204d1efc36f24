# SPDX-License-Identifier: GPL-2.0-only
# "zdense bench" on the objects of a stock kernel; see Documentation/internals/benchmark.rst.
#
#   make kbuild-bench    $(BUILD)/kbuild/bench

KBUILD_BENCH := $(BUILD)/kbuild/bench
KBUILD_BENCH_OBJS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard userspace/research/kbuild/*.c) \
	$(filter-out %/peer_list.c,$(wildcard $(patsubst %,userspace/tool/%/*.c,bench common engine pages))))

.PHONY: kbuild-bench kbuild-objects
kbuild-bench: $(KBUILD_BENCH)

# Only Kbuild knows what is out of date, so it is asked each time.
$(BUILD)/kbuild/kernel.o: kbuild-objects ;
kbuild-objects:
	@mkdir -p $(BUILD)/kbuild/module
	@cp -u --parents $(MODULE_SOURCES) $(BUILD)/kbuild/module
	@userspace/research/kbuild/build-objects.sh $(BUILD)/kbuild

# The kernel's code model needs addresses that fit in 32 signed bits.
$(KBUILD_BENCH): $(KBUILD_BENCH_OBJS) $(BUILD)/kbuild/kernel.o
	$(CC) $(CFLAGS) $(LDFLAGS) -no-pie $^ -lm -pthread -o $@
