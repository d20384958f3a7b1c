/* SPDX-License-Identifier: MIT */
/* Following a G-code program, to find what it shows and how long the light is on. */
#ifndef LIBDLPC_SLICERS_PROGRAM_H
#define LIBDLPC_SLICERS_PROGRAM_H

#include "reader.h"

/* The M command with which CHITUBOX shows a picture. */
#define DLPC_PROGRAM_SHOW 6054

/**
 * enum dlpc_phase - What a wait counts towards
 * @DLPC_PHASE_NONE: nothing, as during the lift
 * @DLPC_PHASE_BEFORE: the last layer's rest before its light
 * @DLPC_PHASE_SHOWN: its time, unless the light turns out to be switched on later
 * @DLPC_PHASE_LIT: its time
 * @DLPC_PHASE_AFTER: its rest after the light
 * @DLPC_PHASE_AGAIN: a second exposure of it, which a list of layers cannot hold
 */
enum dlpc_phase {
	DLPC_PHASE_NONE,
	DLPC_PHASE_BEFORE,
	DLPC_PHASE_SHOWN,
	DLPC_PHASE_LIT,
	DLPC_PHASE_AFTER,
	DLPC_PHASE_AGAIN,
};

/**
 * struct dlpc_program - How far a program has got
 * @reader: takes the layers
 * @line: the one in hand, counted from 1
 * @phase: of the last layer
 * @power: what the light was last set to, up to DLPC_READER_FULL_POWER
 */
struct dlpc_program {
	struct dlpc_reader *reader;
	unsigned int line;
	enum dlpc_phase phase;
	double power;
};

/*
 * Each dialect takes a program's text apart in place. It returns 0, or a negative
 * errno if the list cannot be read, with a message that names no place.
 */
int dlpc_program_read_chitubox(struct dlpc_program *program, char *text);
int dlpc_program_read_workshop(struct dlpc_program *program, char *text);

/* Cuts the next line off @rest and counts it. Return: the line, or NULL at the end. */
char *dlpc_program_next_line(struct dlpc_program *program, char **rest);

/* Return: the arguments if @line starts with the command @letter@number, such as M106; or NULL. */
const char *dlpc_program_command(const char *line, char letter, unsigned int number);

/* Return: where the value of the argument @letter starts, or NULL. */
const char *dlpc_program_argument(const char *arguments, char letter);

/* Begins the layer that was just added, in @unlit unless the light is known to be on. */
void dlpc_program_show(struct dlpc_program *program, enum dlpc_phase unlit);

/* Follows @line if it is M106 or M107, which switch the light. */
void dlpc_program_switch(struct dlpc_program *program, const char *line);

/* Counts a wait, whose length is the first word of @text in units of @unit_us. */
void dlpc_program_wait(struct dlpc_program *program, const char *text, unsigned int unit_us);

/* Takes a whole number from the first word of @text, or else doubts the job. */
void dlpc_program_count(struct dlpc_program *program, const char *key, const char *text,
			unsigned int most, unsigned int *count);

/* Doubts the job if the program has ended in the middle of an exposure. */
void dlpc_program_end(struct dlpc_program *program);

#endif
