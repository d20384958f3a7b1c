// SPDX-License-Identifier: MIT
/* Keeps a CPU busy, with a loop that costs QEMU little. */
int main(void)
{
	for (;;)
		;
}
