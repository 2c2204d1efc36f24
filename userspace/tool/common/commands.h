/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The commands. Each gets its own name as argv[0], handles its own --help, and
 * returns the exit status.
 */
#ifndef TOOL_COMMANDS_H
#define TOOL_COMMANDS_H

int compress_command(int argc, char **argv);
int decompress_command(int argc, char **argv);
int test_command(int argc, char **argv);
int list_command(int argc, char **argv);
int bench_command(int argc, char **argv);
int estimate_command(int argc, char **argv);
int enable_command(int argc, char **argv);
int disable_command(int argc, char **argv);
int status_command(int argc, char **argv);
int trace_command(int argc, char **argv);

#endif /* TOOL_COMMANDS_H */
