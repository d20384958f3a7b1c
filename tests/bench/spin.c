// SPDX-License-Identifier: MIT
/* Keeps a CPU busy. QEMU counts a long row of instructions that do nothing in one go. */
int main(void)
{
	for (;;)
		__asm__ volatile(".rept 400\n\tnop\n\t.endr");
}
