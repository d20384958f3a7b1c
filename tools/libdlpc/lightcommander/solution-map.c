// SPDX-License-Identifier: MIT
/*
 * The XML map that LightCommander writes beside a flash image. A solution is an
 * element whose children are <Type>Solution</Type>, <StartAddress> and <Name>.
 * TI's only example is clipped, so nothing is assumed of the elements around.
 */
#include <errno.h>
#include <expat.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../base/backend.h"
#include "../base/number.h"
#include "../base/text.h"

#define MAX_DEPTH 16
#define MAX_SOLUTIONS 4096
#define FIELD_SIZE 256
#define SPACE " \t\n"

enum field {
	TYPE,
	START_ADDRESS,
	NAME,
	FIELDS
};

static const char *const field_names[FIELDS] = { "Type", "StartAddress", "Name" };

/**
 * struct element - An open element, which may turn out to be a record
 * @is: the field that it is of its parent, or FIELDS
 * @text: the text of each of its own fields
 * @line: where each began; 0 if it has not been seen
 */
struct element {
	enum field is;
	char text[FIELDS][FIELD_SIZE];
	unsigned int line[FIELDS];
};

struct solution {
	char name[FIELD_SIZE];
	uint32_t offset;
};

/**
 * struct map - A map being read
 * @path: for messages
 * @parser: expat
 * @err: why the parser was stopped
 * @depth: the innermost of @open; 0 is the document
 * @open: the open elements
 * @records: how many had a start address, solutions or not
 * @solutions: those found, in room for MAX_SOLUTIONS
 * @count: how many
 */
struct map {
	const char *path;
	XML_Parser parser;
	int err;
	unsigned int depth;
	struct element open[MAX_DEPTH + 1];
	unsigned int records;
	struct solution *solutions;
	size_t count;
};

static unsigned int current_line(const struct map *map)
{
#if XML_MAJOR_VERSION * 100 + XML_MINOR_VERSION >= 209
	return (unsigned int)XML_GetCurrentLineNumber64(map->parser);
#else
	return (unsigned int)XML_GetCurrentLineNumber(map->parser);
#endif
}

static void stop(struct map *map, int err, unsigned int line)
{
	map->err = dlpc_fail_at(err, map->path, line);
	XML_StopParser(map->parser, XML_FALSE);
}

static const char *trim(char *text)
{
	size_t length = strlen(text);

	while (length && strchr(SPACE, text[length - 1]))
		text[--length] = '\0';
	return text + strspn(text, SPACE);
}

static void on_start(void *data, const char *name, const char **attributes)
{
	struct map *map = data;
	const char *colon = strrchr(name, ':');
	struct element *parent = &map->open[map->depth];
	enum field is = TYPE;

	if (map->err)
		return;
	while (is < FIELDS && !dlpc_text_equal(colon ? colon + 1 : name, field_names[is]))
		is++;
	if (map->depth == MAX_DEPTH) {
		stop(map, dlpc_fail(-EBADMSG, "elements are nested more than %u deep", MAX_DEPTH),
		     current_line(map));
	} else if (is < FIELDS && parent->line[is]) {
		stop(map, dlpc_fail(-EBADMSG, "a record has a second <%s>", field_names[is]),
		     current_line(map));
	} else {
		if (is < FIELDS)
			parent->line[is] = current_line(map);
		map->open[++map->depth] = (struct element){ .is = is };
	}
}

static void on_text(void *data, const char *text, int length)
{
	struct map *map = data;
	const enum field is = map->open[map->depth].is;
	char *field;
	size_t used;

	if (map->err || !map->depth || is == FIELDS)
		return;
	field = map->open[map->depth - 1].text[is];
	used = strlen(field);
	if (used + length >= FIELD_SIZE)
		stop(map,
		     dlpc_fail(-EBADMSG, "<%s> is longer than %u bytes", field_names[is],
			       FIELD_SIZE - 1),
		     current_line(map));
	else
		snprintf(field + used, FIELD_SIZE - used, "%.*s", length, text);
}

/* After a failure, @line is the one to blame. */
static int add_solution(struct map *map, struct element *record, unsigned int *line)
{
	const char *address = trim(record->text[START_ADDRESS]);
	const char *name = trim(record->text[NAME]);
	struct solution *solution;
	uint32_t offset;

	*line = record->line[TYPE];
	if (!*address || !*name)
		return dlpc_fail(-EBADMSG, "the solution has no <%s>",
				 field_names[*name ? START_ADDRESS : NAME]);
	*line = record->line[START_ADDRESS];
	if (!dlpc_parse_whole(address, 0, 0, DLPC200_FLASH_SIZE - 1, &offset))
		return dlpc_fail(-EBADMSG,
				 "<StartAddress> must be a whole number below %u, not '%s'",
				 DLPC200_FLASH_SIZE, address);
	*line = record->line[NAME];
	if (strstr(name, DLPC_TEXT_UNKNOWN))
		return dlpc_fail(-EBADMSG, DLPC_TEXT_UNKNOWN_ADVICE);
	if (map->count == MAX_SOLUTIONS)
		return dlpc_fail(-EFBIG, "there are more than %u solutions", MAX_SOLUTIONS);

	solution = &map->solutions[map->count++];
	solution->offset = offset;
	snprintf(solution->name, sizeof(solution->name), "%s", name);
	for (char *c = solution->name; *c; c++)
		if ((unsigned char)*c < ' ')
			*c = ' ';
	return 0;
}

static void on_end(void *data, const char *name)
{
	struct map *map = data;
	struct element *element = &map->open[map->depth];
	unsigned int line;
	int err;

	if (map->err)
		return;
	map->depth--;
	map->records += element->line[START_ADDRESS] != 0;
	if (!dlpc_text_equal(trim(element->text[TYPE]), "Solution"))
		return;
	err = add_solution(map, element, &line);
	if (err)
		stop(map, err, line);
}

/* Entities can multiply a small file, and no map has any. */
static void on_doctype(void *data, const char *name, const char *system_id, const char *public_id,
		       int has_subset)
{
	if (has_subset)
		stop(data, dlpc_fail(-EBADMSG, "a map has no definitions in its DOCTYPE"),
		     current_line(data));
}

static int parse(struct map *map, char *text)
{
	/* A declaration must come first; blanking it keeps the lines' numbers. */
	char *start = text + strspn(text, SPACE);
	const char *end = strstr(start, "?>");

	if (!strncmp(start, "<?", 2) && end)
		for (; start < end + 2; start++)
			*start = *start == '\n' ? '\n' : ' ';

	XML_SetUserData(map->parser, map);
	XML_SetElementHandler(map->parser, on_start, on_end);
	XML_SetCharacterDataHandler(map->parser, on_text);
	XML_SetStartDoctypeDeclHandler(map->parser, on_doctype);
	if (XML_Parse(map->parser, text, (int)strlen(text), XML_TRUE) != XML_STATUS_OK && !map->err)
		return dlpc_fail(-EBADMSG, "%s:%u: this is not well-formed XML: %s", map->path,
				 current_line(map), XML_ErrorString(XML_GetErrorCode(map->parser)));
	if (!map->err && !map->records)
		return dlpc_fail(-EBADMSG, "%s is no flash image's map: it has no <StartAddress>",
				 map->path);
	return map->err;
}

int dlpc_solution_map_list(const char *path, dlpc_solution_fn *solution, void *data)
{
	struct map map = { .path = path };
	char *text;
	int err = dlpc_text_read(path, &text);

	if (err)
		return err;
	map.parser = XML_ParserCreate("UTF-8");
	map.solutions = calloc(MAX_SOLUTIONS, sizeof(*map.solutions));
	if (map.parser && map.solutions)
		err = parse(&map, text);
	else
		err = dlpc_fail(-ENOMEM, "out of memory");
	XML_ParserFree(map.parser);
	free(text);

	for (size_t i = 0; !err && i < map.count; i++) {
		const struct dlpc_solution_entry entry = {
			.name = map.solutions[i].name,
			.offset = map.solutions[i].offset,
		};

		err = solution(&entry, data);
	}
	free(map.solutions);
	return err;
}

/**
 * struct lookup - A search by name
 * @name: what is wanted
 * @matches: how many names fit in any case, and how many exactly
 * @offset: the last of each kind
 * @seen: all names, for the message
 */
struct lookup {
	const char *name;
	unsigned int matches[2];
	uint32_t offset[2];
	char seen[512];
};

static int consider(const struct dlpc_solution_entry *solution, void *data)
{
	struct lookup *lookup = data;
	const size_t used = strlen(lookup->seen);
	const bool exact = !strcmp(solution->name, lookup->name);

	snprintf(lookup->seen + used, sizeof(lookup->seen) - used, "%s'%s'", used ? ", " : "",
		 solution->name);
	if (dlpc_text_equal(solution->name, lookup->name)) {
		lookup->matches[exact]++;
		lookup->offset[exact] = solution->offset;
	}
	return 0;
}

int dlpc_solution_map_find(const char *path, const char *name, uint32_t *offset)
{
	struct lookup lookup = { .name = name };
	int err = dlpc_solution_map_list(path, consider, &lookup);
	const bool exact = lookup.matches[true];

	if (err)
		return err;
	if (!lookup.matches[exact])
		return dlpc_fail(-ENOENT, "%s has no solution '%s'; it has %s", path, name,
				 *lookup.seen ? lookup.seen : "none at all");
	if (lookup.matches[exact] > 1)
		return dlpc_fail(-ENOTUNIQ,
				 "%s has several solutions called '%s'; load one by its offset",
				 path, name);
	*offset = lookup.offset[exact];
	return 0;
}
