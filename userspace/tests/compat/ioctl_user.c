// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: ioctl_user FILE
 *
 * Make every call of the first release's linux/zdense.h on FILE, through each
 * interface of each algorithm that has a NAME.stream. Decode that too, and print NAME.
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/zdense.h>
#include <stdint.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "user.h"

static char plain[MAX_PLAIN], coded[MAX_CODED], back[MAX_PLAIN];
static size_t plain_len;
static int device;

/* @request names the algorithm and the interface. */
static void check_stream(struct zdense_ioc_request request, size_t coded_len)
{
	request.src = (uintptr_t)coded;
	request.src_len = coded_len;
	request.dst = (uintptr_t)back;
	request.dst_len = sizeof(back);
	memset(back, 0, sizeof(back));
	require(!ioctl(device, ZDENSE_IOC_DECOMPRESS, &request));
	require(request.dst_len == plain_len &&
		!memcmp(back, plain, plain_len));
}

static void use_interface(const struct zdense_ioc_algorithm *algorithm,
			  unsigned int via, const char *old_stream)
{
	struct zdense_ioc_request request = {
		.via = via,
		.flags = via == ZDENSE_IOC_VIA_LIBRARY ? ZDENSE_IOC_SCALAR : 0,
		.src = (uintptr_t)plain,
		.src_len = plain_len,
		.dst = (uintptr_t)coded,
		.dst_len = 1,
	};
	struct zdense_ioc_timing timing = { .op = ZDENSE_IOC_OP_COMPRESS,
					    .loops = 1 };

	memcpy(request.name, algorithm->name, sizeof(request.name));
	require(ioctl(device, ZDENSE_IOC_COMPRESS, &request) &&
		errno == ENOSPC);
	request.dst_len = sizeof(coded);
	timing.request = request;
	require(!ioctl(device, ZDENSE_IOC_COMPRESS, &request));
	check_stream(request, request.dst_len);

	require(!ioctl(device, ZDENSE_IOC_TIME, &timing));
	require(timing.request.dst_len == request.dst_len);
	require(timing.best_ns && timing.best_ns <= timing.total_ns);

	check_stream(request, load(old_stream, coded, sizeof(coded)));
}

int main(int argc, char **argv)
{
	struct zdense_ioc_algorithm algorithm = {};
	char path[ZDENSE_IOC_NAME_SIZE + sizeof(".stream")];
	unsigned int via;

	require(argc == 2);
	plain_len = load(argv[1], plain, sizeof(plain));
	device = open("/dev/zdense", O_RDWR);
	require(device >= 0);
	for (; !ioctl(device, ZDENSE_IOC_LIST, &algorithm); algorithm.index++) {
		snprintf(path, sizeof(path), "%s.stream", algorithm.name);
		if (access(path, F_OK))
			continue;
		/* The guest's kernel still has crypto_comp. */
		for (via = 0; via <= ZDENSE_IOC_VIA_LIBRARY; via++) {
			require(algorithm.interfaces & 1U << via);
			use_interface(&algorithm, via, path);
		}
		puts(algorithm.name);
	}
	require(errno == ENOENT);
	return 0;
}
