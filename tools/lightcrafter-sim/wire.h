/* SPDX-License-Identifier: MIT */
/* The byte stream to one client, and the ways in which it can go wrong. */
#ifndef LIGHTCRAFTER_SIM_WIRE_H
#define LIGHTCRAFTER_SIM_WIRE_H

#include <poll.h>

#include "report.h"

#define NEVER UINT64_MAX
#define CLIENTS_MAX 16U

/**
 * struct faults - What was asked to go wrong
 * @busy: how often each packet is answered "busy" before it is taken
 * @delay_ms: the wait before each answer
 * @rate: the link's speed in bits a second, or 0
 * @split: answers go out in pieces of this many bytes, or 0
 * @packet: the largest payload of an answer
 * @cut: close the connection after this many bytes, in and out together
 * @stall: fall silent after this many
 * @corrupt: flip a bit in this byte of the answers
 * @sweep: move @cut, @stall and @corrupt on by this much after each connection
 * @noise: flip a bit in one byte out of this many, each way, or 0
 * @seed: the state of @noise's generator
 * @fail_code: the command that fails
 * @fail_errors: with these error codes
 */
struct faults {
	uint64_t busy, delay_ms, rate, split, packet;
	uint64_t cut, stall, corrupt, sweep, noise, seed;
	uint16_t fail_code;
	struct buffer fail_errors;
};

/**
 * struct client - One connection
 * @fd: its socket
 * @moved: bytes that have crossed it
 * @sent: those of them that went out
 * @command: the payloads of the command so far
 * @open: more packets of @command are to come
 * @code: the command that they must carry
 * @refused: busy answers given to the latest packet
 */
struct client {
	int fd;
	uint64_t moved;
	uint64_t sent;
	struct buffer command;
	bool open;
	uint16_t code;
	uint64_t refused;
};

/**
 * struct server - The whole simulator
 * @device: the module
 * @report: its files
 * @faults: its misbehaviour
 * @port: where it listens
 * @connections: how many it serves at once
 * @turn_away: it closes any more, which otherwise wait
 * @signals: a signalfd
 * @quit: a signal asked it to end
 * @restarted: its power was cycled, which ends every connection
 * @client: the connection whose packet is in hand
 * @free_ns: when the link will have carried all that was sent, at @faults.rate
 */
struct server {
	struct device device;
	struct report report;
	struct faults faults;
	uint64_t port;
	uint64_t connections;
	bool turn_away;
	int signals;
	bool quit;
	bool restarted;
	struct client *client;
	uint64_t free_ns;
};

/**
 * options_parse() - Read the command line, and exit if it is wrong
 * @argc: as for main()
 * @argv: likewise
 *
 * Return: the simulator that it describes.
 */
struct server *options_parse(int argc, char *argv[]);

/**
 * wire_poll() - Wait for sockets, and meanwhile act on signals and end exposures
 * @server: the simulator
 * @fds: as for poll(), after a first row that is this function's own
 * @count: the rows, with that one
 * @timeout_ms: for poll()
 *
 * Return: false if the simulator is to end, or has restarted.
 */
bool wire_poll(struct server *server, struct pollfd *fds, size_t count, int timeout_ms);

/**
 * wire_wait() - As wire_poll(), for one socket
 * @server: the simulator
 * @fd: the socket, or -1 only to wait
 * @events: for poll()
 * @timeout_ms: for poll()
 *
 * Return: false if the simulator is to end, or has restarted.
 */
bool wire_wait(struct server *server, int fd, short events, int timeout_ms);

/**
 * wire_receive() - Read from the client
 * @server: the simulator
 * @data: receives the bytes
 * @size: how many
 *
 * Return: false if the connection is over.
 */
bool wire_receive(struct server *server, uint8_t *data, size_t size);

/**
 * wire_send() - Write to the client
 * @server: the simulator
 * @data: the bytes, which a fault may change
 * @size: how many
 *
 * Return: false if the connection is over.
 */
bool wire_send(struct server *server, uint8_t *data, size_t size);

/**
 * serve_packet() - Take one packet, and answer it
 * @server: the simulator, with a client that has sent something
 *
 * Return: false if the connection is over.
 */
bool serve_packet(struct server *server);

#endif
