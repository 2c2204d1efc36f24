// SPDX-License-Identifier: GPL-2.0-only
/* The sysfs files of a device: see Documentation/reference/device.rst. */
#include <linux/ctype.h>
#include <linux/sysfs.h>

#include "device.h"

static struct zd_device *device_of(struct device *dev)
{
	return dev_to_disk(dev)->private_data;
}

/*
 * Parse a size such as "4096", "512M" or "2 GiB", and round it up to pages.
 * memparse() would take "1.5G" for one byte, and lets large numbers wrap round.
 * Return: 0, -EINVAL or -ERANGE.
 */
static int parse_pages(const char *text, unsigned long *pages)
{
	static const char units[] = "kmgtpe";
	const char *unit;
	char digits[24];
	size_t len;
	u64 bytes;
	int err;

	text = skip_spaces(text);
	len = strspn(text, "0123456789");
	if (len >= sizeof(digits))
		return -ERANGE;
	strscpy(digits, text, len + 1);
	err = kstrtou64(digits, 10, &bytes);
	if (err)
		return err;

	text = skip_spaces(text + len);
	unit = *text ? strchr(units, tolower(*text)) : NULL;
	if (unit) {
		if (check_shl_overflow(bytes, 10 * (unit - units + 1), &bytes))
			return -ERANGE;
		text += 1 + !strncasecmp(text + 1, "ib", 2);
	}
	text += tolower(*text) == 'b';
	if (*skip_spaces(text))
		return -EINVAL;

	bytes = (bytes >> PAGE_SHIFT) + !!(bytes & (PAGE_SIZE - 1));
	if (bytes > MAX_LFS_FILESIZE >> PAGE_SHIFT || bytes > LONG_MAX)
		return -ERANGE;
	*pages = bytes;
	return 0;
}

static ssize_t disksize_show(struct device *dev, struct device_attribute *attr,
			     char *buf)
{
	return sysfs_emit(buf, "%llu\n",
			  get_capacity(dev_to_disk(dev)) << SECTOR_SHIFT);
}

static ssize_t disksize_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t len)
{
	unsigned long slots;
	int err = parse_pages(buf, &slots);

	if (err || !slots)
		return err ?: -EINVAL;
	return zd_device_set_size(device_of(dev), slots) ?: len;
}
static DEVICE_ATTR_RW(disksize);

static ssize_t initstate_show(struct device *dev, struct device_attribute *attr,
			      char *buf)
{
	return sysfs_emit(buf, "%d\n", !!get_capacity(dev_to_disk(dev)));
}
static DEVICE_ATTR_RO(initstate);

static ssize_t reset_store(struct device *dev, struct device_attribute *attr,
			   const char *buf, size_t len)
{
	u16 wanted;

	if (kstrtou16(buf, 10, &wanted) || !wanted)
		return -EINVAL;
	return zd_device_reset(device_of(dev)) ?: len;
}
static DEVICE_ATTR_WO(reset);

static ssize_t comp_algorithm_show(struct device *dev,
				   struct device_attribute *attr, char *buf)
{
	static const char *const names[] = {
#define ZD_CODEC(codec, name) name,
#define ZD_EXTRA_CODEC ZD_CODEC
#include "../lib/codec_list.h"
	};
	struct zd_device *device = device_of(dev);
	const char *chosen;
	int len = 0, i;

	down_read(&device->lock);
	chosen = zdense_name(device->codecs[ZD_QUICK]);
	for (i = 0; i < ARRAY_SIZE(names); i++)
		len += sysfs_emit_at(buf, len,
				     strcmp(names[i], chosen) ? "%s " : "[%s] ",
				     names[i]);
	up_read(&device->lock);
	return len + sysfs_emit_at(buf, len, "\n");
}

static ssize_t comp_algorithm_store(struct device *dev,
				    struct device_attribute *attr,
				    const char *buf, size_t len)
{
	char name[64];

	if (strscpy(name, buf, sizeof(name)) < 0)
		return -EINVAL;
	return zd_device_set_codec(device_of(dev), strim(name)) ?: len;
}
static DEVICE_ATTR_RW(comp_algorithm);

static ssize_t mem_limit_store(struct device *dev,
			       struct device_attribute *attr, const char *buf,
			       size_t len)
{
	struct zd_device *device = device_of(dev);
	unsigned long pages;
	int err = parse_pages(buf, &pages);

	if (err)
		return err;
	if (down_write_killable(&device->lock))
		return -EINTR;
	device->limit_pages = pages;
	if (device->store)
		zd_store_set_limit(device->store, pages);
	up_write(&device->lock);
	return len;
}
static DEVICE_ATTR_WO(mem_limit);

/* Return: what @action returns, or @if_none if the device has no store. */
static int with_store(struct device *dev, int (*action)(struct zd_store *),
		      int if_none)
{
	struct zd_device *device = device_of(dev);
	int err = if_none;

	down_read(&device->lock);
	if (device->store)
		err = action(device->store);
	up_read(&device->lock);
	return err;
}

static int reset_peak(struct zd_store *store)
{
	zd_store_reset_peak(store);
	return 0;
}

static ssize_t mem_used_max_store(struct device *dev,
				  struct device_attribute *attr,
				  const char *buf, size_t len)
{
	unsigned long value;

	if (kstrtoul(buf, 10, &value) || value)
		return -EINVAL;
	return with_store(dev, reset_peak, 0) ?: len;
}
static DEVICE_ATTR_WO(mem_used_max);

static int compact(struct zd_store *store)
{
	zd_store_compact(store);
	return 0;
}

static ssize_t compact_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t len)
{
	return with_store(dev, compact, -EINVAL) ?: len;
}
static DEVICE_ATTR_WO(compact);

static ssize_t pack_store(struct device *dev, struct device_attribute *attr,
			  const char *buf, size_t len)
{
	int err;

	if (!sysfs_streq(buf, "all"))
		return -EINVAL;

	/* After a suspend or a stop, the write goes on by itself. */
	err = zd_device_pack_all(device_of(dev));
	return err == -EINTR ? -ERESTARTSYS : err ?: len;
}
static DEVICE_ATTR_WO(pack);

static void get_stats(struct device *dev, struct zd_store_stats *stats)
{
	struct zd_device *device = device_of(dev);

	down_read(&device->lock);
	*stats = (struct zd_store_stats){ .limit_pages = device->limit_pages };
	if (device->store)
		zd_store_stats(device->store, stats);
	up_read(&device->lock);
}

static u64 in_bytes(u64 pages)
{
	return pages << PAGE_SHIFT;
}

static ssize_t mm_stat_show(struct device *dev, struct device_attribute *attr,
			    char *buf)
{
	struct zd_store_stats stats;
	const u64 *count = stats.count;
	u64 pages, bytes;
	int tier;

	get_stats(dev, &stats);
	pages = count[ZD_SAME_PAGES] + count[ZD_RAW_PAGES];
	bytes = in_bytes(count[ZD_RAW_PAGES]);
	for (tier = 0; tier < ZD_TIERS; tier++) {
		pages += count[ZD_SINGLE_PAGES + tier];
		bytes += count[ZD_SINGLE_BYTES + tier];
	}
	return sysfs_emit(
		buf, "%8llu %8llu %8llu %8llu %8llu %8llu %8lu %8llu %8llu\n",
		in_bytes(pages), bytes, in_bytes(stats.pool_pages),
		in_bytes(stats.limit_pages), in_bytes(stats.peak_pages),
		count[ZD_SAME_PAGES], stats.compacted_pages,
		count[ZD_RAW_PAGES], count[ZD_RAW_WRITES]);
}
static DEVICE_ATTR_RO(mm_stat);

static ssize_t io_stat_show(struct device *dev, struct device_attribute *attr,
			    char *buf)
{
	struct zd_io_counters sum = {};
	int cpu;

	for_each_possible_cpu(cpu) {
		const struct zd_io_counters *counters =
			per_cpu_ptr(device_of(dev)->counters, cpu);

		sum.failed_reads += READ_ONCE(counters->failed_reads);
		sum.failed_writes += READ_ONCE(counters->failed_writes);
		sum.frees += READ_ONCE(counters->frees);
	}
	return sysfs_emit(buf, "%8lu %8lu 0 %8lu\n", sum.failed_reads,
			  sum.failed_writes, sum.frees);
}
static DEVICE_ATTR_RO(io_stat);

static ssize_t pack_stat_show(struct device *dev, struct device_attribute *attr,
			      char *buf)
{
	static const char *const names[ZD_COUNTERS] = {
		[ZD_SAME_PAGES] = "same_pages",
		[ZD_RAW_PAGES] = "raw_pages",
		[ZD_SINGLE_PAGES] = "single_pages",
		[ZD_WARM_PAGES] = "warm_pages",
		[ZD_COLD_PAGES] = "cold_pages",
		[ZD_SINGLE_BYTES] = "single_bytes",
		[ZD_WARM_BYTES] = "warm_bytes",
		[ZD_COLD_BYTES] = "cold_bytes",
		[ZD_METADATA_BYTES] = "metadata_bytes",
		[ZD_COLD_PACKABLE_BYTES] = "cold_packable_bytes",
		[ZD_PACKABLE_BYTES] = "packable_bytes",
		[ZD_UNCODED_READS] = "uncoded_reads",
		[ZD_CACHED_READS] = "cached_reads",
		[ZD_SINGLE_READS] = "single_reads",
		[ZD_WARM_READS] = "warm_reads",
		[ZD_COLD_READS] = "cold_reads",
		[ZD_RAW_WRITES] = "raw_writes",
		[ZD_PACK_READ_NS] = "pack_read_ns",
		[ZD_PAGES_DECODED] = "pages_decoded",
		[ZD_PAGES_UNPACKED] = "pages_unpacked",
		[ZD_WARM_PAGES_PACKED] = "warm_pages_packed",
		[ZD_COLD_PAGES_PACKED] = "cold_pages_packed",
		[ZD_SHORTAGE_COLD_NS] = "shortage_cold_ns",
		[ZD_BAD_PACKS] = "bad_packs",
	};
	struct zd_store_stats stats;
	int len = 0, i;

	get_stats(dev, &stats);
	for (i = 0; i < ZD_COUNTERS; i++)
		len += sysfs_emit_at(buf, len, "%s %llu\n", names[i],
				     stats.count[i]);
	return len +
	       sysfs_emit_at(buf, len, "cache_bytes %llu\nfixed_bytes %zu\n",
			     in_bytes(stats.cached_pages), stats.fixed_bytes);
}
static DEVICE_ATTR_RO(pack_stat);

static struct attribute *disk_attrs[] = {
	&dev_attr_disksize.attr,  &dev_attr_initstate.attr,
	&dev_attr_reset.attr,	  &dev_attr_comp_algorithm.attr,
	&dev_attr_mem_limit.attr, &dev_attr_mem_used_max.attr,
	&dev_attr_compact.attr,	  &dev_attr_pack.attr,
	&dev_attr_mm_stat.attr,	  &dev_attr_io_stat.attr,
	&dev_attr_pack_stat.attr, NULL,
};

static const struct attribute_group disk_group = { .attrs = disk_attrs };

const struct attribute_group *zd_disk_groups[] = { &disk_group, NULL };
