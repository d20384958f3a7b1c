// SPDX-License-Identifier: MIT
/* What a sequence is told about the projector's light: its gamma and its flat field. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../base/number.h"
#include "../base/text.h"
#include "../base/util.h"
#include "entries.h"

#define MIN_GAMMA 0.1
#define MAX_GAMMA 10.0
/* A meter's noise may make the light seem to fall by this share of its range. */
#define MAX_DIP 0.02

/**
 * struct response - A measured table
 * @light: for each level
 * @lines: where the file gives each, or 0
 * @rows: how many it gives
 */
struct response {
	double light[DLPC_LEVELS];
	unsigned int lines[DLPC_LEVELS];
	unsigned int rows;
};

int dlpc_sequence_set_gamma(struct dlpc_sequence *sequence, double gamma)
{
	if (!(gamma >= MIN_GAMMA && gamma <= MAX_GAMMA))
		return dlpc_fail(-EINVAL, "a gamma is %g to %g, not %g", MIN_GAMMA, MAX_GAMMA,
				 gamma);
	return dlpc_correction_set_power(&sequence->correction, gamma);
}

/* Return: how many numbers the line has, of which two are kept, or -1 if it has more. */
static int split_line(const char *line, const char *separators, double numbers[2])
{
	char copy[256], *rest = copy, *word;
	int count = 0, ret;

	snprintf(copy, sizeof(copy), "%s", line);
	while ((ret = dlpc_text_word(&rest, separators, &word)) > 0) {
		if (!*word)
			continue;
		if (count == 2 || !dlpc_parse_decimal(word, strlen(word), &numbers[count]))
			return -1;
		count++;
	}
	return ret < 0 ? -1 : count;
}

/* A comma is a decimal one if something else parts the columns. */
static int take_line(struct response *response, const char *line, unsigned int number)
{
	double row[2];
	int count = split_line(line, ";|", row);
	unsigned int level;

	if (count != 2)
		count = split_line(line, ",;", row);
	/* Whatever comes before the first row is a heading. */
	if (!count || (count != 2 && !response->rows))
		return 0;
	if (count != 2)
		return dlpc_fail(-EBADMSG, "expected a level and its light, not '%.40s'", line);
	if (row[0] < 0 || row[0] > UINT8_MAX || row[0] != (int)row[0])
		return dlpc_fail(-EBADMSG, "a level is a whole number from 0 to 255, not %g",
				 row[0]);
	level = (unsigned int)row[0];
	if (response->lines[level])
		return dlpc_fail(-EBADMSG, "level %u is on line %u already", level,
				 response->lines[level]);
	response->light[level] = row[1];
	response->lines[level] = number;
	response->rows++;
	return 0;
}

static int read_response(const char *path, struct response *response)
{
	char *text, *rest;
	int err = dlpc_text_read(path, &text);

	if (err)
		return err;
	rest = text;
	for (unsigned int number = 1; !err && rest; number++) {
		err = take_line(response, strsep(&rest, "\n"), number);
		if (err)
			err = dlpc_fail_at(err, path, number);
	}
	free(text);
	return err;
}

/* Joins the measurements by straight lines, and levels out their noise. */
static int fill_response(const char *path, struct response *response)
{
	double *light = response->light;
	const double range = light[UINT8_MAX] - light[0];
	unsigned int last = 0;

	if (!response->rows)
		return dlpc_fail(-EBADMSG,
				 "%s: no line has just two numbers, a level and its light", path);
	if (!response->lines[0] || !response->lines[UINT8_MAX])
		return dlpc_fail(-EBADMSG, "%s: the table needs the light at level %u too", path,
				 response->lines[0] ? UINT8_MAX : 0);
	if (range <= 0)
		return dlpc_fail(-EBADMSG, "%s: level 255 must give more light than level 0", path);
	for (unsigned int level = 1; level < DLPC_LEVELS; level++) {
		if (!response->lines[level])
			continue;
		if (light[level] < light[last] - MAX_DIP * range)
			return dlpc_fail(-EBADMSG,
					 "%s:%u: the light falls from %g to %g at level %u; it must rise with the level",
					 path, response->lines[level], light[last], light[level],
					 level);
		if (light[level] < light[last])
			light[level] = light[last];
		for (unsigned int i = last + 1; i < level; i++)
			light[i] = light[last] +
				   (light[level] - light[last]) * (i - last) / (level - last);
		last = level;
	}
	return 0;
}

int dlpc_sequence_set_gamma_table(struct dlpc_sequence *sequence, const char *path)
{
	struct response response = { 0 };
	int err;

	err = read_response(path, &response);
	if (err)
		return err;
	err = fill_response(path, &response);
	if (err)
		return err;
	return dlpc_correction_set_response(&sequence->correction, response.light);
}

int dlpc_sequence_set_flat_field(struct dlpc_sequence *sequence, const char *path)
{
	const struct dlpc_reading reading = { .literal = true, .wide = true, .relative = true };
	struct dlpc_image *field;
	int err;

	err = dlpc_image_read_as(path, &reading, &field);
	if (err)
		return err;
	err = dlpc_correction_set_field(&sequence->correction, field);
	dlpc_image_free(field);
	return err ? dlpc_fail(err, "%s: %s", path, dlpc_error()) : 0;
}
