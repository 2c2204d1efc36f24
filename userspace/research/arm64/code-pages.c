// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: code-pages COUNT ALGORITHMS FILE...
 *
 * Compress and decompress COUNT pages of each file with each of the algorithms,
 * which commas separate. "NAME/scalar" is NAME without vector code. The counts of
 * plugin.c for each pass stand between "begin" and "end NAME PASS PAGES BYTES".
 * PAGE, the size of a page, comes from the compiler's command line.
 */
#include <err.h>
#include <lz4.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zdense.h>
#include <zstd.h>

#define ZSTD_LEVEL 3

static struct page {
	char plain[PAGE] __attribute__((aligned(64)));
	char decoded[PAGE];
	char coded[2 * PAGE];
	size_t coded_len;
} *pages;
static size_t page_count;

/* A failure shows in the end, as a page that does not come back. */
struct coder {
	void (*compress)(struct page *page);
	void (*decompress)(struct page *page);
};

static const struct zdense_codec *codec;
static struct zdense_options options;
static ZSTD_CCtx *zstd_encoder;
static ZSTD_DCtx *zstd_decoder;
static size_t work_size;
static void *work;

static void compress_ours(struct page *page)
{
	page->coded_len = sizeof(page->coded);
	zdense_compress_with(codec, &options, page->plain, PAGE, page->coded,
			     &page->coded_len, work, work_size);
}

static void decompress_ours(struct page *page)
{
	size_t len = PAGE;

	zdense_decompress_with(codec, &options, page->coded, page->coded_len,
			       page->decoded, &len, work, work_size);
}

static void compress_zstd(struct page *page)
{
	page->coded_len = ZSTD_compressCCtx(zstd_encoder, page->coded,
					    sizeof(page->coded), page->plain,
					    PAGE, ZSTD_LEVEL);
}

static void decompress_zstd(struct page *page)
{
	ZSTD_decompressDCtx(zstd_decoder, page->decoded, PAGE, page->coded,
			    page->coded_len);
}

static void compress_lz4(struct page *page)
{
	page->coded_len = LZ4_compress_default(page->plain, page->coded, PAGE,
					       sizeof(page->coded));
}

static void decompress_lz4(struct page *page)
{
	LZ4_decompress_safe(page->coded, page->decoded, page->coded_len, PAGE);
}

static struct coder choose_coder(const char *name)
{
	const char *suffix = strchrnul(name, '/');
	char base[32];

	if (!strcmp(name, "zstd"))
		return (struct coder){ compress_zstd, decompress_zstd };
	if (!strcmp(name, "lz4"))
		return (struct coder){ compress_lz4, decompress_lz4 };
	snprintf(base, sizeof(base), "%.*s", (int)(suffix - name), name);
	codec = zdense_find(base);
	if (!codec || (*suffix && strcmp(suffix, "/scalar")))
		errx(2, "unknown algorithm '%s'", name);
	options.flags = *suffix ? ZDENSE_SCALAR : 0;
	work_size = zdense_workspace_size(codec, PAGE);
	work = realloc(work, work_size);
	if (!work)
		err(1, "realloc");
	return (struct coder){ compress_ours, decompress_ours };
}

static void count_pass(const char *name, const char *pass,
		       void (*code)(struct page *page))
{
	size_t bytes = 0, i;

	/* The first call may allocate. */
	code(pages);
	getppid();
	puts("begin");
	for (i = 0; i < page_count; i++)
		code(pages + i);
	getppid();
	for (i = 0; i < page_count; i++)
		bytes += pages[i].coded_len;
	printf("end %s %s %zu %zu\n", name, pass, page_count, bytes);
}

static void measure(const char *name)
{
	struct coder coder = choose_coder(name);
	size_t i;

	for (i = 0; i < page_count; i++)
		memset(pages[i].decoded, ~pages[i].plain[0], PAGE);
	count_pass(name, "compress", coder.compress);
	count_pass(name, "decompress", coder.decompress);
	for (i = 0; i < page_count; i++)
		if (memcmp(pages[i].plain, pages[i].decoded, PAGE))
			errx(1, "%s did not give page %zu back", name, i);
}

/* Take @count pages, evenly spaced. */
static void read_pages(const char *path, size_t count)
{
	FILE *file = fopen(path, "rb");
	struct stat status;
	size_t total, i;

	if (!file || fstat(fileno(file), &status))
		err(1, "%s", path);
	total = status.st_size / PAGE;
	if (total < count)
		errx(1, "%s has fewer than %zu pages", path, count);
	for (i = 0; i < count; i++)
		if (pread(fileno(file), pages[page_count++].plain, PAGE,
			  (2 * i + 1) * total / (2 * count) * PAGE) != PAGE)
			err(1, "%s", path);
	fclose(file);
}

int main(int argc, char **argv)
{
	int count = argc > 3 ? atoi(argv[1]) : 0, i;
	const char *name;

	if (count <= 0)
		errx(2, "usage: code-pages COUNT ALGORITHMS FILE...");
	pages = aligned_alloc(64, sizeof(*pages) * count * (argc - 3));
	zstd_encoder = ZSTD_createCCtx();
	zstd_decoder = ZSTD_createDCtx();
	if (!pages || !zstd_encoder || !zstd_decoder)
		errx(1, "out of memory");
	for (i = 3; i < argc; i++)
		read_pages(argv[i], count);

	/* The plugin writes to the same file. */
	setlinebuf(stdout);
	while ((name = strsep(&argv[2], ",")))
		measure(name);
	return 0;
}
