# SPDX-License-Identifier: GPL-2.0-only
# The store's tests as programs. Each has the store compiled in a way of its own, and
# links the ordinary library, whose codecs would be slow under a sanitizer.

STORE_TESTS := userspace/tests/store
STORE_TEST_LIBS := $(addprefix $(BUILD)/obj/,kunit/shapes.o module/core/sample.o \
	userspace/tool/files/crc32c.o) $(BUILD)/libzdense.a

# $(call store-test,NAME,FILES,FLAGS[,SOURCES]) adds the program $(BUILD)/store-NAME-test.
define store-test
store-objs.$(1) := $$(patsubst %.c,$(BUILD)/obj/store-$(1)/%.o,$(filter-out %/crc32c.c,$(STORE_SOURCES)) \
	$(addprefix $(STORE_TESTS)/,common.c toy.c $(2)) $(4))
store-cc.$(1) = $$(CC) $$(ZD_CFLAGS) -Wno-missing-field-initializers $$(CPPFLAGS) $$(CFLAGS) -pthread $(3)

$$(store-objs.$(1)): $(BUILD)/obj/store-$(1)/%.o: %.c
	@mkdir -p $$(@D)
	$$(store-cc.$(1)) -MMD -MP -c $$< -o $$@

$(BUILD)/store-$(1)-test: $$(store-objs.$(1)) $(STORE_TEST_LIBS)
	$$(store-cc.$(1)) $$(LDFLAGS) $$^ -o $$@
endef

STORE_PAGE_SIZES := 4096 16384 65536
$(foreach size,$(STORE_PAGE_SIZES),$(eval \
	$(call store-test,random-$(size),random_test.c,$$(SANITIZER_CFLAGS) -DPAGE_SIZE=$(size)UL)))
$(eval $(call store-test,threads,threads_test.c,-O1 -fsanitize=thread))
SCHEDULER := scheduler.c schedules.c history.c
$(eval $(call store-test,schedule,schedule_test.c $(SCHEDULER)))
$(eval $(call store-test,reset,reset_test.c driver_shim.c $(SCHEDULER),,module/swap/device.c module/swap/pressure.c))

# The stand-ins themselves are not scheduled: zsmalloc's calls are atomic to its users.
EMPTY_HEADERS := $(patsubst %,$(BUILD)/obj/empty/linux/%.h,blkdev freezer kthread mm notifier oom overflow \
	random rwsem shrinker siphash slab swap vmstat wait)
store-steps.schedule := -include $(STORE_TESTS)/scheduler.h
store-steps.reset := -include $(STORE_TESTS)/driver_shim.h -I$(BUILD)/obj/empty
$(foreach test,schedule reset,$(eval $(filter-out $(BUILD)/obj/store-$(test)/userspace/store/%, \
	$(store-objs.$(test))): ZD_CFLAGS += $(store-steps.$(test))))

$(store-objs.reset): | $(EMPTY_HEADERS)
$(EMPTY_HEADERS):
	@mkdir -p $(@D) && touch $@

$(BUILD)/store-%-planted-test: $(BUILD)/store-%-test
	echo 'exec $(STORE_TESTS)/planted.sh $* "$(store-cc.$*) $(store-steps.$*) $(LDFLAGS)"' \
		$(store-objs.$*) $(STORE_TEST_LIBS) >$@
	chmod +x $@

HOST_TESTS += $(patsubst %,$(BUILD)/store-%-test,$(STORE_PAGE_SIZES:%=random-%) threads schedule-planted reset-planted)
TEST_COMMANDS += '$(BUILD)/store-schedule-test 20000' '$(BUILD)/store-reset-test 5000'
SLOW_COMMANDS += '$(BUILD)/store-schedule-test 1000000' '$(BUILD)/store-reset-test 300000'
