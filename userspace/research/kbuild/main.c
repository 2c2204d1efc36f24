// SPDX-License-Identifier: GPL-2.0-only
/* "zdense bench", linked with the objects that Kbuild makes for a stock kernel. */
#include "../../tool/common/commands.h"
#include "../../tool/common/message.h"
#include "backend.h"

__called_by_kernel void kernel_code_failed(void)
{
	inform("the kernel's code has warned, overrun a buffer or reached an unpatched thunk");
	abort();
}

int main(int argc, char **argv)
{
	const char *trouble = kernel_boot();
	int status;

	if (trouble)
		die("cannot run the kernel's code: %s", trouble);
	command_name = "bench";
	status = bench_command(argc, argv);
	if (fflush(stdout) || ferror(stdout))
		die("standard output: %m");
	return status;
}
