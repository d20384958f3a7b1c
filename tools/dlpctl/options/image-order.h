/* SPDX-License-Identifier: MIT */
/* The order in which a command's images are taken. */
#ifndef DLPCTL_OPTIONS_IMAGE_ORDER_H
#define DLPCTL_OPTIONS_IMAGE_ORDER_H

#include <dlpc/sequence.h>

/**
 * image_order_sort() - Undo a shell's sorting of img10 before img2
 * @paths: a numbered series that is in a shell's order is put in numeric order;
 *	   any other order was chosen by someone, and stays
 * @count: number of @paths
 * @sort: how to read the numbers
 *
 * Return: as dlpc_sort_names().
 */
int image_order_sort(char *paths[], int count, enum dlpc_sort sort);

/**
 * image_order_show() - List several images on standard error
 * @sequence: the images; the middle of a long series is left out
 */
void image_order_show(const struct dlpc_sequence *sequence);

#endif
