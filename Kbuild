# SPDX-License-Identifier: GPL-2.0-only

zdense-dir := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
zdense-machine := $(UTS_MACHINE)
include $(zdense-dir)/module/lib/objects.mk
include $(zdense-dir)/module/store/objects.mk
include $(zdense-dir)/module/probe.mk

# In a kernel's tree, module/Kconfig chooses.
ifneq ($(KBUILD_EXTMOD),)
CONFIG_CRYPTO_ZDENSE := m
CONFIG_CRYPTO_ZDENSE_EXTRA := m
CONFIG_CRYPTO_ZDENSE_IOCTL := m
CONFIG_CRYPTO_ZDENSE_KUNIT_TEST :=
# DKMS must know whether this is built, so its dkms.conf has the same condition.
CONFIG_ZRAMDENSE := $(and $(CONFIG_BLOCK),$(CONFIG_CRC32),$(CONFIG_ZSMALLOC),m)
ifneq ($(filter-out y n,$(ZDENSE_FAST_ONLY)),)
$(error ZDENSE_FAST_ONLY is '$(ZDENSE_FAST_ONLY)'; set it to y or n)
endif
ifneq ($(filter y,$(ZDENSE_FAST_ONLY) $(CONFIG_CRYPTO_ZDENSE_FAST_ONLY)),)
CONFIG_CRYPTO_ZDENSE_FAST_ONLY := y
CONFIG_CRYPTO_ZDENSE_EXTRA :=
ccflags-y += -DCONFIG_CRYPTO_ZDENSE_FAST_ONLY=1
endif
endif

# ZDENSE_CFLAGS, unlike KCFLAGS, leaves the rest of the kernel alone.
ccflags-y += -I$(zdense-dir)/include -I$(zdense-dir)/include/uapi $(ZDENSE_CFLAGS)

obj-$(CONFIG_CRYPTO_ZDENSE) += zdense.o
zdense-y := $(addprefix module/core/,main.o algorithm.o crypto.o self_test.o sample.o)
zdense-y += $(addprefix module/lib/,$(if $(CONFIG_CRYPTO_ZDENSE_FAST_ONLY),$(zdense-fast-lib),$(zdense-lib)))

# With a port, the hot loops are there twice. To fit a small device, all but the
# port's objects are then compiled for size.
ifneq ($(and $(CONFIG_CRYPTO_ZDENSE_FAST_ONLY),$(filter arch/%,$(zdense-fast-lib))),)
$(foreach object,$(filter-out module/lib/arch/%,$(zdense-y)),$(eval CFLAGS_$(object) += -Os))
endif

# That build also does without ftrace's hooks, as the kernel's lib/ does.
ccflags-remove-$(CONFIG_CRYPTO_ZDENSE_FAST_ONLY) += $(CC_FLAGS_FTRACE)

obj-$(CONFIG_CRYPTO_ZDENSE_EXTRA) += zdense_extra.o
zdense_extra-y := module/extra/main.o $(addprefix module/lib/,$(zdense-extra-lib))

obj-$(CONFIG_CRYPTO_ZDENSE_IOCTL) += zdense_ioctl.o
zdense_ioctl-y := module/ioctl/device.o module/ioctl/coder.o

obj-$(CONFIG_ZRAMDENSE) += zramdense.o
zramdense-y := $(addprefix module/swap/,main.o device.o disk.o pressure.o sysfs.o)
zramdense-y += $(addprefix module/store/,$(zdense-store))
# The kernel's macros for tracepoints include trace.h again, by this path.
CFLAGS_module/swap/disk.o += -I$(zdense-dir)/module/swap

obj-$(CONFIG_CRYPTO_ZDENSE_KUNIT_TEST) += \
	$(patsubst $(zdense-dir)/%.c,%.o,$(sort $(wildcard $(zdense-dir)/kunit/*.c $(zdense-dir)/kunit/*/*.c)))
