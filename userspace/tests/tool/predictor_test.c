// SPDX-License-Identifier: GPL-2.0-only
/* The estimate's prediction of the device, on page sizes that this machine may lack. */
#include <zdense_shim.h>

#include "../../tool/common/message.h"
#include "../../tool/estimate/device.h"
#include "../tap.h"

#define PAGES 100000

/* Return: the RAM for PAGES pages of noise, which are alike within a pack if @repeats. */
static struct device_ram predict(size_t page_size, bool repeats)
{
	struct coder *coder = library_coder_open("zdense", page_size, NULL);
	struct predictor *predictor = predictor_new(coder, page_size);
	u8 *pack = xzalloc(ZDENSE_MAX_BLOCK);
	struct device_ram ram;
	size_t i;

	for (i = 0; i < ZDENSE_MAX_BLOCK; i++)
		pack[i] = repeats && i >= page_size ? pack[i - page_size] :
						      lrand48() >> 8;
	/* The second must find nothing left of the first. */
	for (i = 0; i < 2; i++)
		if (predictor_pack(pack, ZDENSE_MAX_BLOCK, predictor))
			exit(EXIT_FAILURE);
	predictor_settle(predictor, PAGES, 2 * PAGES,
			 (double)PAGES * page_size);
	ram = predictor_result(predictor);
	predictor_free(predictor);
	coder->close(coder);
	free(pack);
	return ram;
}

int main(void)
{
	size_t size;

	for (size = 4096; size <= 65536; size *= 4) {
		double plain = (double)PAGES * size;
		double once = plain * size / ZDENSE_MAX_BLOCK;
		struct device_ram ram = predict(size, false);

		tap_result(ram.data >= plain && ram.data < 1.02 * plain &&
				   ram.fixed > ZDENSE_MAX_BLOCK &&
				   ram.index >= 2 * 8 * PAGES &&
				   ram.index < 80 * PAGES,
			   "noise keeps its size in pages of %zu bytes", size);
		ram = predict(size, true);
		tap_result(ram.data >= once && ram.data < 1.2 * once,
			   "a pack holds a repeated page of %zu bytes once",
			   size);
	}
	tap_result(!predictor_new(NULL, 8192), "other sizes are refused");
	return tap_done();
}
