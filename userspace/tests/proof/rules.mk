# SPDX-License-Identifier: GPL-2.0-only
# "make prove": see Documentation/internals/proof.rst.

$(BUILD)/scratch-size: $(BUILD)/obj/userspace/tests/proof/scratch_size.o $(BUILD)/libzdense.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

.PHONY: prove
prove: compiler
	+@$(MAKE) -s $(JOBS) $(BUILD)/scratch-size
	@BUILD=$(BUILD) userspace/tests/proof/prove.sh $(PROOFS)

SLOW_TARGETS += $(BUILD)/scratch-size
SLOW_COMMANDS += userspace/tests/proof/prove.sh
