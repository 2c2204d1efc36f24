# SPDX-License-Identifier: GPL-2.0-only
# Benchmarks of the store and of block I/O; see Documentation/internals/benchmark.rst.

STORE_BENCH := userspace/research/store
STORE_PROGRAMS := $(BUILD)/store-replay $(BUILD)/store-threads
STORE_PAGES = $(CORPUS)/machines/server.pages
SCALE_MIB ?= 64
POLICIES ?= never age:50 age:10 own

$(STORE_PROGRAMS): $(BUILD)/store-%: $(BUILD)/obj/$(STORE_BENCH)/%.o $(BUILD)/obj/$(STORE_BENCH)/fixture.o \
		$(BUILD)/obj/userspace/tool/common/message.o $(STORE_OBJS) $(BUILD)/libzdense.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -pthread -o $@

.PHONY: bench-replay bench-store bench-scale
bench-replay: $(BUILD)/store-replay corpus-machines
	+@test -d '$(CORPUS)/traces' || $(MAKE) -s device-traces
	@for policy in $(POLICIES); do $< '$(STORE_PAGES)' $$policy '$(CORPUS)'/traces/*.trace || exit; done

bench-store: $(BUILD)/store-threads corpus-machines bench-kernel
	@$(GUEST)/install-packages.sh fio
	@$< '$(STORE_PAGES)'
	@mkdir -p $(BUILD)/fio && head -c 32M '$(STORE_PAGES)' >$(BUILD)/fio/pages
	@$(GUEST)/in-uml.sh $(BUILD)/bench-uml/vmlinux 256 $(BUILD)/fio \
		$(abspath $(STORE_BENCH))/guest-fio.sh zdense-fast zdense

bench-scale: corpus-machines bench-kernel
	@mkdir -p $(BUILD)/scale && head -c $(SCALE_MIB)M '$(STORE_PAGES)' >$(BUILD)/scale/pages
	@$(GUEST)/in-uml.sh $(BUILD)/bench-uml/vmlinux $$((8 * $(SCALE_MIB) + 64)) $(BUILD)/scale \
		$(abspath $(STORE_BENCH))/guest-scale.sh
