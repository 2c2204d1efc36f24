// SPDX-License-Identifier: GPL-2.0-only
/* Has gnuplot draw size against time. No name ever reaches a shell. */
#include <signal.h>

#include "../common/args.h"
#include "../common/message.h"
#include "figures.h"
#include "quote.h"

#define OUR_COLOUR "#c2410c"
#define PEER_COLOUR "#475569"

struct point {
	const struct contender *contender;
	double us;
	double bytes;
};

static const char *terminal_for(const char *path)
{
	const char *suffix = strrchr(path, '.') ?: "";

	if (!strcmp(suffix, ".svg"))
		return "svg";
	return strcmp(suffix, ".png") ? NULL : "pngcairo";
}

/* Exit with a message now, not after the run, if no chart can be drawn. */
void check_chart_path(const char *path)
{
	if (!terminal_for(path))
		die_usage("--chart: '%s' does not end in .svg or .png", path);
	if (system("gnuplot --version >/dev/null 2>&1"))
		die("--chart needs gnuplot; install gnuplot-nox");
}

/* scalar:NAME is left out: its size is that of NAME, so they would overlap. */
static bool is_drawn(const struct bench *bench,
		     const struct contender *contender)
{
	size_t i;

	for (i = 0; i < bench->contender_count; i++)
		if (contender != &bench->contenders[i] &&
		    !strcmp(library_name(contender->name),
			    bench->contenders[i].name))
			return false;
	return true;
}

static void put_point(FILE *script, const struct point *point)
{
	const struct contender *contender = point->contender;
	bool ours = zdense_find(contender->kernel_name ?:
					library_name(contender->name));
	const char *colour = ours ? OUR_COLOUR : PEER_COLOUR;

	fputs("set label ", script);
	quote_gnuplot(script, contender->name);
	/* Ours are mostly the smaller, so their names go below, clear of the peers'. */
	fprintf(script,
		" at %f, %f %s front textcolor rgb '%s' point pointtype %d pointsize 0.9 linecolor rgb '%s'\n",
		point->us, point->bytes,
		ours ? "center offset 0, -1.3" : "left offset 0.5, -0.3",
		colour, ours ? 7 : 5, colour);
}

static void put_panel(FILE *script, const struct bench *bench,
		      enum direction direction)
{
	double fastest = 1e9, slowest = 0, smallest = 1e9, largest = 0;
	size_t i;

	fputs("unset label\n", script);
	for (i = 0; i < bench->contender_count; i++) {
		const struct contender *contender = &bench->contenders[i];
		struct figures figures =
			figures_of(bench, contender, &bench->total);
		struct point point = { contender,
				       figures.us[WARM][direction].mean,
				       figures.bytes_per_block };

		if (!is_drawn(bench, contender))
			continue;
		put_point(script, &point);
		fastest = min(fastest, point.us);
		slowest = max(slowest, point.us);
		smallest = min(smallest, point.bytes);
		largest = max(largest, point.bytes);
	}
	fprintf(script,
		"set xlabel 'microseconds to %scompress'\n"
		"plot [%f:%f] [%f:%f] -1\n",
		direction == COMPRESS ? "" : "de", fastest / 2, slowest * 3,
		smallest * 0.85, largest * 1.06);
}

static char *chart_title(const struct bench *bench)
{
	struct size_text size = format_size(bench->block_size);

	if (bench->file_count == 1)
		return xasprintf("%s, in blocks of %s", bench->files->name,
				 size.text);
	return xasprintf("%zu blocks of %s; lower and further left is better",
			 bench->total.count, size.text);
}

static void put_script(FILE *script, const struct bench *bench,
		       const char *terminal)
{
	char *title = chart_title(bench);

	fprintf(script,
		"set encoding utf8\n"
		"set terminal %s size 960, 440 noenhanced background 'white' font 'sans,%d'\n"
		"set logscale x\n"
		"set xtics nomirror (0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3000, 10000, 30000)\n"
		"set ytics nomirror\n"
		"set border 3\n"
		"set grid linetype 1 linecolor rgb '#e2e8f0'\n"
		"set ylabel 'compressed bytes'\n"
		"unset key\n"
		"set multiplot layout 1, 2 title ",
		terminal, strcmp(terminal, "svg") ? 10 : 13);
	quote_gnuplot(script, title);
	fputs(" noenhanced\n", script);
	put_panel(script, bench, COMPRESS);
	put_panel(script, bench, DECOMPRESS);
	fputs("unset multiplot\n", script);
	free(title);
}

/*
 * The picture goes to a nameless file first, so a failure leaves no partial
 * one.
 */
static FILE *run_gnuplot(const struct bench *bench, const char *terminal)
{
	FILE *picture = tmpfile(), *script;
	char *command;

	if (!picture)
		die("temporary file for the chart: %m");
	command = xasprintf(
		"LC_ALL=C.UTF-8 gnuplot --default-settings >/dev/fd/%d",
		fileno(picture));
	signal(SIGPIPE, SIG_IGN);
	script = popen(command, "w");
	if (!script)
		die("gnuplot: %m");
	put_script(script, bench, terminal);
	if (pclose(script))
		die("gnuplot could not draw the chart");
	free(command);
	return picture;
}

void draw_chart(const struct bench *bench, const char *path)
{
	FILE *picture = run_gnuplot(bench, terminal_for(path));
	FILE *file = fopen(path, "we");
	int byte;

	if (!file)
		die("%s: %m", path);
	while ((byte = getc(picture)) != EOF)
		putc(byte, file);
	if (ferror(file) | fclose(file))
		die("%s: %m", path);
	fclose(picture);
}
