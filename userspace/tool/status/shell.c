// SPDX-License-Identifier: GPL-2.0-only
/* Follows the assignments in a file that a shell would source, and runs nothing. */
#include <string.h>

#include "shell.h"

#define NAME_BYTES \
	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789"
#define MAX_WORDS 16
#define MAX_WORD_LEN 256

/* Stands in a value for what only running a command would tell. */
#define UNKNOWN "\001"

struct variable {
	struct variable *next;
	const char *name;
	const char *value;
};

/**
 * struct shell - the state of shell_variable()
 * @config: gets the remarks
 * @path: the file
 * @wanted: the variable that the caller asks for
 * @text: the file's text
 * @at: the next byte
 * @variables: the assignments so far, the latest first
 * @blocks: how many blocks such as "if" are open
 * @unclosed: the text has ended inside a quotation
 * @slip: where @wanted seems to be meant, but is not assigned
 */
struct shell {
	struct swap_config *config;
	const char *path;
	const char *wanted;
	const char *text;
	const char *at;
	struct variable *variables;
	int blocks;
	bool unclosed;
	const char *slip;
};

static const char *lookup(const struct shell *shell, const char *name)
{
	const struct variable *variable = shell->variables;

	while (variable && strcmp(variable->name, name))
		variable = variable->next;
	return variable ? variable->value : "";
}

static void assign(struct shell *shell, const char *name, const char *value)
{
	struct variable *variable = system_alloc(sizeof(*variable));

	*variable = (struct variable){ shell->variables, name,
				       shell->blocks > 0 ? UNKNOWN : value };
	shell->variables = variable;
}

static const char *take_bytes(struct shell *shell, size_t len)
{
	shell->at += len;
	return system_string("%.*s", (int)len, shell->at - len);
}

/* Return: the text before @close, which is taken as well. */
static const char *take_through(struct shell *shell, const char *close)
{
	const char *inside = take_bytes(shell, strcspn(shell->at, close));

	shell->unclosed |= !*shell->at;
	shell->at += !!*shell->at;
	return inside;
}

static const char *take_expansion(struct shell *shell)
{
	bool braced = *shell->at == '{';
	const char *name, *value, *rest;
	int depth = 0;

	if (*shell->at == '(') {
		do {
			depth += (*shell->at == '(') - (*shell->at == ')');
		} while (*++shell->at && depth);
		return UNKNOWN;
	}
	shell->at += braced;
	name = take_bytes(shell, strspn(shell->at, NAME_BYTES));
	value = *name ? lookup(shell, name) : UNKNOWN;
	rest = braced ? take_through(shell, "}") : "";
	if (!*rest)
		return value;
	rest += *rest == ':';
	if ((*rest != '-' && *rest != '=') || strpbrk(rest, "$`\"'"))
		return UNKNOWN;
	if (!*value && *rest == '=')
		assign(shell, name, rest + 1);
	return *value ? value : rest + 1;
}

/* Return: the word without its quotes, and with its variables expanded. */
static const char *take_word(struct shell *shell)
{
	char word[MAX_WORD_LEN] = "";
	bool quoted = false;

	while (*shell->at && (quoted || !strchr(" \t\n;&|", *shell->at))) {
		char byte[2] = { *shell->at++ };
		const char *part = byte;
		size_t len = strlen(word);

		if (*byte == '"') {
			quoted = !quoted;
			continue;
		}
		if (*byte == '\'' && !quoted) {
			part = take_through(shell, "'");
		} else if (*byte == '`') {
			take_through(shell, "`");
			part = UNKNOWN;
		} else if (*byte == '$') {
			part = take_expansion(shell);
		} else if (*byte == '\\' && *shell->at) {
			*byte = *shell->at++;
			part = *byte == '\n' ? "" : byte;
		}
		snprintf(word + len, sizeof(word) - len, "%s", part);
	}
	shell->unclosed |= quoted;
	return system_string("%s", word);
}

static size_t assigned_name_len(const char *word)
{
	size_t len = strspn(word, NAME_BYTES);

	return word[len] == '=' ? len : 0;
}

/* A variable that the file goes on to use is its own. */
static bool is_misspelling(const struct shell *shell, const char *name)
{
	if (strstr(shell->text, system_string("$%s", name)) ||
	    strstr(shell->text, system_string("${%s", name)))
		return false;
	return !strcasecmp(name, shell->wanted) ||
	       (strcasestr(shell->wanted, "alg") &&
		(!strncasecmp(name, "alg", 3) ||
		 !strncasecmp(name, "comp", 4) ||
		 !strncasecmp(name, "zram_alg", 8)));
}

/* Return: why a command that looks like a setting of the wanted variable is none. */
static const char *find_slip(const struct shell *shell, const char *word,
			     bool runs)
{
	const char *name = skip_byte_order_mark(system_string("%s", word));
	size_t len = strspn(name, NAME_BYTES);
	bool exact = len == strlen(shell->wanted) &&
		     !strncmp(name, shell->wanted, len);

	if (exact && strlen(name) < strlen(word))
		return "a byte-order mark turns the setting into a command";
	if (exact && name[len] != '=')
		return "a blank before '=' turns the setting into a command";
	if (exact && runs)
		return "a blank that is not in quotes makes the rest a command";
	if (exact || !len || name[len] != '=')
		return NULL;
	name = system_string("%.*s", (int)len, name);
	return is_misspelling(shell, name) ?
		       system_string("the key is %s, not %s", shell->wanted,
				     name) :
		       NULL;
}

static void run_command(struct shell *shell, const char **words, size_t count,
			unsigned int line)
{
	const char *slip;
	bool runs = false;
	size_t i;

	for (;
	     count &&
	     has_word("then else do { export readonly declare typeset", *words);
	     count--)
		shell->blocks += !strcmp(*words++, "{");
	if (!count)
		return;
	shell->blocks += has_word("if case while until for", *words) -
			 has_word("fi esac done }", *words);
	for (i = 0; i < count; i++)
		runs |= !assigned_name_len(words[i]);
	slip = find_slip(shell, *words, runs);
	if (slip)
		shell->slip = system_string("line %u: %s", line, slip);
	/* Assignments before a command hold for that command alone. */
	for (i = 0; !runs && i < count; i++) {
		int len = assigned_name_len(words[i]);

		assign(shell, system_string("%.*s", len, words[i]),
		       words[i] + len + 1);
	}
}

/* A command after "||" is a fall-back, and one after "&&" may not run. */
static void take_command(struct shell *shell)
{
	unsigned int line =
		line_number(shell->text, shell->at + (*shell->at == '\n'));
	bool falls_back = !strncmp(shell->at, "||", 2);
	bool depends = !strncmp(shell->at, "&&", 2);
	const char *words[MAX_WORDS];
	size_t count = 0;

	shell->at += *shell->at == '\n' ? 1 : strspn(shell->at, ";&|");
	for (;;) {
		shell->at += strspn(shell->at, " \t");
		if (*shell->at == '#')
			shell->at += strcspn(shell->at, "\n");
		if (strchr("\n;&|", *shell->at))
			break;
		words[count] = take_word(shell);
		count += count < MAX_WORDS - 1;
	}
	if (shell->unclosed) {
		add_remark(
			shell->config,
			system_string("correct that line of %s", shell->path),
			"%s, line %u: a quotation is not closed, so the rest is not read.",
			shell->path, line);
	} else if (!falls_back) {
		shell->blocks += depends;
		run_command(shell, words, count, line);
		shell->blocks -= depends;
	}
}

/**
 * shell_variable() - find the value that sourcing a file would give a variable
 * @config: gets remarks on text that does not do what it seems to
 * @path: the file
 * @reader: the program that sources it
 * @name: the variable
 *
 * Return: the value, or NULL if it is empty or only running the file would tell.
 */
const char *shell_variable(struct swap_config *config, const char *path,
			   const char *reader, const char *name)
{
	struct shell shell = { .config = config, .path = path, .wanted = name };
	const char *value;

	shell.text = read_config_text(config, path, reader) ?: "";
	if (strchr(shell.text, '\r'))
		add_remark(
			config,
			system_string("sudo sed -i 's/\\r$//' %s", path),
			"%s has CRLF line ends, and %s takes the carriage return for part of each value.",
			path, reader);
	for (shell.at = shell.text; *shell.at;)
		take_command(&shell);
	value = lookup(&shell, name);
	if (shell.slip)
		add_remark(config,
			   system_string("correct that line of %s", path),
			   "%s, %s, so %s ignores it.", path, shell.slip,
			   reader);
	return *value && !strstr(value, UNKNOWN) ? value : NULL;
}
