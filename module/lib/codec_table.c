// SPDX-License-Identifier: GPL-2.0-only
/* Finding an algorithm. In the kernel, these see those of zdense.ko alone. */
#include "codec.h"

static const struct zdense_codec *const codecs[] = {
#define ZD_CODEC(codec, name) &(codec),
#ifndef __KERNEL__
#define ZD_EXTRA_CODEC ZD_CODEC
#endif
#include "codec_list.h"
};

const struct zdense_codec *zdense_codec_at(size_t index)
{
	return index < ARRAY_SIZE(codecs) ? codecs[index] : NULL;
}
EXPORT_SYMBOL_GPL(zdense_codec_at);

const struct zdense_codec *zdense_find(const char *name)
{
	const struct zdense_codec *codec;
	size_t i;

	for (i = 0; name && (codec = zdense_codec_at(i)); i++)
		if (!strcmp(codec->name, name))
			return codec;
	return NULL;
}
EXPORT_SYMBOL_GPL(zdense_find);

const char *zdense_name(const struct zdense_codec *codec)
{
	return codec ? codec->name : NULL;
}
EXPORT_SYMBOL_GPL(zdense_name);

const struct zdense_param *zdense_param_at(const struct zdense_codec *codec,
					   size_t index)
{
	return codec && index < codec->param_count ? &codec->params[index] :
						     NULL;
}
EXPORT_SYMBOL_GPL(zdense_param_at);

size_t zdense_table_size(const struct zdense_codec *codec)
{
	return codec && codec->table_size ? codec->table_size() : 0;
}
EXPORT_SYMBOL_GPL(zdense_table_size);
