// SPDX-License-Identifier: GPL-2.0-only
/* zramdense.ko: keeps the list of devices, and adds and removes them on request. */
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/idr.h>
#include <linux/module.h>

#include "compat.h"
#include "device.h"

#define MAX_DEVICES 256

static unsigned int num_devices = 1;
module_param(num_devices, uint, 0444);
MODULE_PARM_DESC(num_devices, "The devices to make at load (default: 1)");

static int major;
static DEFINE_IDR(devices);
static DEFINE_MUTEX(devices_lock);

/* Return: the new device's number, or a negative errno. */
static int add_device(void)
{
	struct zd_device *device;
	int number;

	mutex_lock(&devices_lock);
	number = idr_alloc(&devices, NULL, 0, MAX_DEVICES, GFP_KERNEL);
	if (number >= 0) {
		device = zd_device_add(major, number);
		if (IS_ERR(device)) {
			idr_remove(&devices, number);
			number = PTR_ERR(device);
		} else {
			idr_replace(&devices, device, number);
		}
	}
	mutex_unlock(&devices_lock);
	return number;
}

static int remove_device(unsigned int number)
{
	struct zd_device *device;
	int err;

	mutex_lock(&devices_lock);
	device = idr_find(&devices, number);
	err = device ? zd_device_remove(device) : -ENODEV;
	if (!err)
		idr_remove(&devices, number);
	mutex_unlock(&devices_lock);
	return err;
}

static ssize_t hot_add_show(ZD_CLASS_ATTR_PARAMS, char *buf)
{
	int number = add_device();

	return number < 0 ? number : sysfs_emit(buf, "%d\n", number);
}

/* As in zram, reading it adds a device, so only root may. */
static struct class_attribute class_attr_hot_add =
	__ATTR_RO_MODE(hot_add, 0400);

static ssize_t hot_remove_store(ZD_CLASS_ATTR_PARAMS, const char *buf,
				size_t len)
{
	unsigned int number;

	return kstrtouint(buf, 10, &number) ?: remove_device(number) ?: len;
}
static CLASS_ATTR_WO(hot_remove);

static struct attribute *control_attrs[] = {
	&class_attr_hot_add.attr,
	&class_attr_hot_remove.attr,
	NULL,
};
ATTRIBUTE_GROUPS(control);

static struct class control_class = {
	.name = KBUILD_MODNAME "-control",
	.class_groups = control_groups,
};

/*
 * An open device holds the module, so on unloading none is open. After a load that
 * failed, udev may have one open for a moment. A write to pack is waited for too.
 */
static void remove_all(void)
{
	unsigned int number;

	for (number = 0; number < MAX_DEVICES; number++)
		while (remove_device(number) == -EBUSY)
			msleep(20);
	idr_destroy(&devices);
	unregister_blkdev(major, KBUILD_MODNAME);
}

static int __init zramdense_init(void)
{
	unsigned int i;
	int err = 0;

	if (num_devices > MAX_DEVICES)
		return -EINVAL;
	major = register_blkdev(0, KBUILD_MODNAME);
	if (major < 0)
		return major;
	for (i = 0; i < num_devices && err >= 0; i++)
		err = add_device();
	if (err >= 0)
		err = class_register(&control_class);
	if (err)
		remove_all();
	return err;
}

/* If both are built in, the codecs have to be registered first. */
late_initcall(zramdense_init);

static void __exit zramdense_exit(void)
{
	class_unregister(&control_class);
	remove_all();
}
module_exit(zramdense_exit);

MODULE_DESCRIPTION("A block device in RAM that packs cold pages together");
MODULE_LICENSE("GPL");
MODULE_VERSION(ZDENSE_VERSION);
