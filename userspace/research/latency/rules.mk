# SPDX-License-Identifier: GPL-2.0-only
# How long the codecs hold the vector unit; see Documentation/reference/kernel.rst.

$(BUILD)/latency: $(addprefix $(BUILD)/obj/,userspace/research/latency/latency.o \
		module/core/sample.o) $(BUILD)/libzdense.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

.PHONY: bench-latency
bench-latency: $(BUILD)/latency
	@$<
