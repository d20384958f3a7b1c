/* SPDX-License-Identifier: MIT */
/* The byte stream to one client, and the ways in which it can go wrong. */
#ifndef LIGHTCRAFTER_SIM_WIRE_H
#define LIGHTCRAFTER_SIM_WIRE_H

#include "report.h"

#define NEVER UINT64_MAX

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
 * struct server - The whole simulator
 * @device: the module
 * @report: its files
 * @faults: its misbehaviour
 * @signals: a signalfd
 * @quit: a signal asked it to end
 * @client: the connection being served
 * @moved: bytes that have crossed it
 * @sent: those of them that went out
 * @free_ns: when the link will have carried them, at @faults.rate
 */
struct server {
	struct device device;
	struct report report;
	struct faults faults;
	int signals;
	bool quit;
	int client;
	uint64_t moved;
	uint64_t sent;
	uint64_t free_ns;
};

/**
 * wire_wait() - Wait for a socket, and act on signals meanwhile
 * @server: the simulator
 * @fd: the socket, or -1 only to wait
 * @events: for poll()
 * @timeout_ms: for poll()
 *
 * Return: false if the simulator is to end.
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
 * serve_client() - Answer packets until the connection is over
 * @server: the simulator, with a new client
 */
void serve_client(struct server *server);

#endif
