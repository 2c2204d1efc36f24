// SPDX-License-Identifier: GPL-2.0-only
/* Liao et al.: label records, and Chinese characters that never repeat. */
#include "../../../module/lib/extra/bwt_rans4/binary_rans.h"
#include "papers.h"

#define TRIALS 50
#define MAX_LABEL 2738

/* From Debian's unicode-data. */
#define UNIHAN_FILE "/usr/share/unicode/Unihan_OtherMappings.txt.bz2"
#define CHARACTERS 833

/* Tables 4 and 5 of the paper. It has no figure where one is 0 here. */
static const struct {
	size_t len;
	double ratio, rans, lzw;
} published[] = {
	{ 99, 1.10, 0, 1.38 },	    { 279, 1.37, 0, 1.37 },
	{ 468, 1.39, 1.25, 1.08 },  { 873, 1.43, 0, 1.36 },
	{ 1222, 1.57, 1.52, 1.63 }, { MAX_LABEL, 1.64, 1.56, 1.15 },
};

static void put_random(struct data *label, const char *alphabet, int count,
		       u64 *seed)
{
	while (count--)
		data_append(label,
			    alphabet + zd_random(seed) % strlen(alphabet), 1);
}

/* A GS1 key of @digits digits: any first one, the company's, and a check. */
static void put_key(struct data *label, int company, int digits, u64 *seed)
{
	int sum = 0, i;

	data_printf(label, "%d%d", random_between(seed, 0, 9), company);
	put_random(label, "0123456789", digits - 9, seed);
	for (i = 1; i < digits; i++)
		sum += (label->bytes[label->len - i] - '0') * (i % 2 ? 3 : 1);
	data_printf(label, "%d", (10 - sum % 10) % 10);
}

static void put_date(struct data *label, int year, u64 *seed)
{
	data_printf(label, "%02d", year);
	data_printf(label, "%02d", random_between(seed, 1, 12));
	data_printf(label, "%02d", random_between(seed, 1, 28));
}

/*
 * A shipping container's code, then its items. Each field follows its GS1
 * application identifier, and one of variable length ends with a separator.
 */
static struct data generate_label(size_t len, u64 *seed)
{
	static const char code[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
	int company = random_between(seed, 6900000, 6999999);
	struct data label = {};

	data_printf(&label, "00");
	put_key(&label, company, 18, seed);
	while (label.len < len) {
		data_printf(&label, "01");
		put_key(&label, company, 14, seed);
		data_printf(&label, "11");
		put_date(&label, random_between(seed, 22, 24), seed);
		data_printf(&label, "17");
		put_date(&label, random_between(seed, 25, 29), seed);
		data_printf(&label, "3103%06d10",
			    random_between(seed, 1, 9999));
		put_random(&label, code, 6, seed);
		data_printf(&label, "\03521");
		put_random(&label, "0123456789", 8, seed);
		data_printf(&label, "\035");
	}
	label.len = len;
	return label;
}

/* The last stage of bwt-rans4 alone, with that algorithm's end bit and header. */
static size_t rans_size(const struct data *label)
{
	static u8 nibbles[2 * MAX_LABEL], decoded[2 * MAX_LABEL];
	static u8 coded[2 * MAX_LABEL];
	struct zd_bit_writer writer = { .next = coded };
	struct zd_bit_reader reader = { .start = coded };
	u32 count = 2 * label->len, bits, i;
	struct zd_binary_rans coder;

	for (i = 0; i < count; i++)
		nibbles[i] = label->bytes[i / 2] >> (i % 2 ? 0 : 4) & 0xf;
	if (!zd_binary_rans_encode(&coder, nibbles, count, &writer,
				   coded + sizeof(coded) - 32))
		die("rANS overflowed");
	bits = 8 * (writer.next - coded) + writer.count;
	reader.position = bits;
	if (!zd_binary_rans_decode(&reader, decoded, count) ||
	    memcmp(nibbles, decoded, count))
		die("rANS did not restore a label");
	return bits / 8 + 1 + (label->len <= U8_MAX ? 2 : 3);
}

static size_t lzw_size(const struct data *label)
{
	struct data coded = data_from_command("compress -cf", label);
	struct data decoded = data_from_command("compress -cd", &coded);

	if (decoded.len != label->len ||
	    memcmp(decoded.bytes, label->bytes, label->len))
		die("compress did not restore a label");
	free(coded.bytes);
	free(decoded.bytes);
	return coded.len;
}

static void label_tables(void)
{
	bool beats_paper = true, within_zstd = true;
	size_t row, trial;
	u64 seed = 1;

	table_row("Bytes\tbwt-rans4\trANS\tLZW\tbwt-rans\tzstd -3\tzdense-max");
	for (row = 0; row < ARRAY_SIZE(published); row++) {
		size_t rans4 = 0, rans = 0, lzw = 0, ours = 0, zstd = 0;
		size_t len = published[row].len, densest = 0;
		double total = len * TRIALS;

		for (trial = 0; trial < TRIALS; trial++) {
			struct data label = generate_label(len, &seed);
			size_t by_zstd = coded_size("zstd", &label, NULL);
			size_t by_max = coded_size("zdense-max", &label, NULL);

			rans4 += coded_size("bwt-rans4", &label, NULL);
			rans += rans_size(&label);
			lzw += lzw_size(&label);
			ours += coded_size("bwt-rans", &label, NULL);
			zstd += by_zstd;
			densest += by_max;
			within_zstd &= by_max <= by_zstd;
			free(label.bytes);
		}
		beats_paper &= total / ours > published[row].ratio;
		table_row("%zu\t%.2f\t%.2f\t%.2f\t%.2f\t%.2f\t%.2f", len,
			  total / rans4, total / rans, total / lzw,
			  total / ours, total / zstd, total / densest);
	}
	table_print("Compression ratios on our label records");

	table_row("Bytes\tIts method\tLZW\trANS");
	for (row = 0; row < ARRAY_SIZE(published); row++) {
		char rans[8] = "none";

		if (published[row].rans)
			snprintf(rans, sizeof(rans), "%.2f",
				 published[row].rans);
		table_row("%zu\t%.2f\t%.2f\t%s", published[row].len,
			  published[row].ratio, published[row].lzw, rans);
	}
	table_print("The paper's ratios on its own records");
	check_claim(beats_paper,
		    "bwt-rans beats the paper's ratio at every length");
	check_claim(within_zstd,
		    "zdense-max is no larger than zstd on any record");
}

/* Characters from number @first on, in the Table of General Standard ones. */
static struct data common_characters(const struct data *lines,
				     unsigned int first)
{
	const char *line = (const char *)lines->bytes;
	struct data text = { .bytes = xzalloc(3 * CHARACTERS) };
	unsigned int point, number;

	for (; line; line = strchr(line + 1, '\n')) {
		u8 *utf8;

		if (sscanf(line, " U+%x kTGH 2013:%u", &point, &number) != 2 ||
		    number - first >= CHARACTERS || point > U16_MAX)
			continue;
		utf8 = text.bytes + 3 * (number - first);
		utf8[0] = 0xe0 | point >> 12;
		utf8[1] = 0x80 | (point >> 6 & 0x3f);
		utf8[2] = 0x80 | (point & 0x3f);
		text.len += 3;
	}
	if (text.len != 3 * CHARACTERS)
		die(UNIHAN_FILE ": lacks some of the common characters");
	return text;
}

static void character_table(void)
{
	static const size_t paper[] = { 2123, 2209, 2269 };
	struct data lines =
		data_from_command("bzgrep -w kTGH " UNIHAN_FILE, NULL);
	unsigned int part;
	bool within = true;

	table_row(
		"Characters\tBytes\tPaper\tbwt-rans4\tbwt-rans\tLZW\tzstd -3");
	for (part = 0; part < ARRAY_SIZE(paper); part++) {
		unsigned int first = 1 + part * CHARACTERS;
		struct data text = common_characters(&lines, first);
		size_t ours = coded_size("bwt-rans", &text, NULL);

		table_row("%u to %u\t%zu\t%zu\t%zu\t%zu\t%zu\t%zu", first,
			  first + CHARACTERS - 1, text.len, paper[part],
			  coded_size("bwt-rans4", &text, NULL), ours,
			  lzw_size(&text), coded_size("zstd", &text, NULL));
		within &= ours <= paper[0];
		free(text.bytes);
	}
	free(lines.bytes);
	table_print("Bytes for 833 distinct Chinese characters");
	check_claim(within, "bwt-rans is within the paper's 2123 bytes");
}

void labels_experiment(void)
{
	label_tables();
	character_table();
}
