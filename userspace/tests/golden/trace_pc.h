/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef GOLDEN_TRACE_PC_H
#define GOLDEN_TRACE_PC_H

/* Code built with -fsanitize-coverage=trace-pc calls this in each basic block. */
void __sanitizer_cov_trace_pc(void);

#endif /* GOLDEN_TRACE_PC_H */
