// SPDX-License-Identifier: GPL-2.0-only
/* Evaluates the arithmetic of zram-generator's sizes. */
#include <ctype.h>
#include <limits.h>
#include <math.h>

#include <zdense_shim.h>

#include "../common/system.h"
#include "expression.h"

#define MAX_DEPTH 128
#define NAME_BYTES \
	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789"

struct parser {
	const char *at;
	double ram;
	const char *variables;
	unsigned int depth;
	bool failed;
};

/* An operator comes before any that its first byte spells. */
static const struct {
	const char *text;
	int precedence;
} operators[] = {
	{ "||", 1 }, { "&&", 2 }, { "==", 3 }, { "!=", 3 }, { "<=", 3 },
	{ ">=", 3 }, { "<", 3 },  { ">", 3 },  { "+", 4 },  { "-", 4 },
	{ "*", 5 },  { "/", 5 },  { "%", 6 },  { "^", 7 },
};

static double parse_operations(struct parser *parser, int least_precedence);

static bool take(struct parser *parser, const char *token)
{
	parser->at += strspn(parser->at, " \t");
	if (strncmp(parser->at, token, strlen(token)))
		return false;
	parser->at += strlen(token);
	return true;
}

/* Return: the bracket that closes the one just taken, or NULL. */
static const char *take_bracket(struct parser *parser)
{
	if (take(parser, "("))
		return ")";
	return take(parser, "[") ? "]" : NULL;
}

static double apply(const char *sign, double a, double b)
{
	if (isnan(a) || isnan(b))
		return NAN;
	switch (*sign) {
	case '|':
		return a ?: b;
	case '&':
		return a ? b : a;
	case '=':
		return a == b;
	case '!':
		return a != b;
	case '<':
		return sign[1] ? a <= b : a < b;
	case '>':
		return sign[1] ? a >= b : a > b;
	case '+':
		return a + b;
	case '-':
		return a - b;
	case '*':
		return a * b;
	case '/':
		return a / b;
	case '%':
		return fmod(a, b);
	}
	return pow(a, b);
}

static double parse_number(struct parser *parser)
{
	static const char suffixes[] = "pnumkKMGT";
	static const int powers[] = { -12, -9, -6, -3, 3, 3, 6, 9, 12 };
	const char *suffix;
	char *end;
	double value = strtod(parser->at, &end);

	parser->failed |= end == parser->at ||
			  !strncasecmp(parser->at, "0x", 2);
	suffix = *end ? strchr(suffixes, *end) : NULL;
	parser->at = end + !!suffix;
	return suffix ? value * pow(10, powers[suffix - suffixes]) : value;
}

/* Only min() and max() are common in sizes, so the others' values stay unknown. */
static double parse_call(struct parser *parser, const char *name,
			 const char *close)
{
	static const char others[] =
		"abs acos acosh asin asinh atan atanh ceil cos cosh e floor int log pi round sign sin sinh tan tanh";
	bool is_min = !strcmp(name, "min"),
	     known = is_min || !strcmp(name, "max");
	double value = is_min ? INFINITY : -INFINITY;

	parser->failed |= !known && !has_word(others, name);
	if (!known && take(parser, close))
		return NAN;
	do {
		double argument = parse_operations(parser, 1);

		known &= !isnan(argument);
		value = is_min ? fmin(value, argument) : fmax(value, argument);
	} while (!parser->failed && (take(parser, ",") || take(parser, ";")));
	parser->failed |= !take(parser, close);
	return known ? value : NAN;
}

static double parse_operand(struct parser *parser)
{
	const char *close = take_bracket(parser), *name;
	double value;

	if (close) {
		value = parse_operations(parser, 1);
		parser->failed |= !take(parser, close);
		return value;
	}
	if (take(parser, "+"))
		return parse_operations(parser, INT_MAX);
	if (take(parser, "-"))
		return -parse_operations(parser, INT_MAX);
	if (take(parser, "!"))
		return apply("==", parse_operations(parser, INT_MAX), 0);
	if (!isalpha((unsigned char)*parser->at) && *parser->at != '_')
		return parse_number(parser);

	name = system_string("%.*s", (int)strspn(parser->at, NAME_BYTES),
			     parser->at);
	parser->at += strlen(name);
	close = take_bracket(parser);
	if (close)
		return parse_call(parser, name, close);
	if (!strcmp(name, "ram"))
		return parser->ram;
	parser->failed |= !has_word(parser->variables, name);
	return NAN;
}

static double parse_operations(struct parser *parser, int least_precedence)
{
	size_t i = 0;
	double value;

	parser->failed |= parser->depth == MAX_DEPTH;
	if (parser->failed)
		return NAN;
	parser->depth++;
	value = parse_operand(parser);
	while (i < ARRAY_SIZE(operators) && !parser->failed) {
		int precedence = operators[i].precedence;
		const char *sign = operators[i++].text;

		if (precedence < least_precedence || !take(parser, sign))
			continue;
		/* Only powers group to the right. */
		value = apply(sign, value,
			      parse_operations(parser,
					       precedence + (*sign != '^')));
		i = 0;
	}
	parser->depth--;
	return value;
}

/**
 * evaluate_size() - evaluate a value of zram-size
 * @text: the expression
 * @ram: the value of "ram"
 * @variables: the names of other variables, whose values are not known
 * @value: gets the result, or NaN if that is not known
 *
 * Return: false if the generator would reject the expression.
 */
bool evaluate_size(const char *text, double ram, const char *variables,
		   double *value)
{
	struct parser parser = { .at = text,
				 .ram = ram,
				 .variables = variables };

	*value = parse_operations(&parser, 1);
	return !parser.failed && !*parser.at && !(*value < 0);
}
