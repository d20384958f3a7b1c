// SPDX-License-Identifier: GPL-2.0-only
/* Commits the fault that its parameter names, to show that the test runner notices. */
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/spinlock.h>
#include <linux/string.h>

/* More than a stale pointer on some stack could hide from kmemleak */
#define LEAKS 16

static char *fault = "";
module_param(fault, charp, 0);

static void lock_both(struct mutex *outer, struct mutex *inner)
{
	mutex_lock(outer);
	mutex_lock(inner);
	mutex_unlock(inner);
	mutex_unlock(outer);
}

static int __init faults_init(void)
{
	static DEFINE_SPINLOCK(spinlock);
	static DEFINE_MUTEX(first);
	static DEFINE_MUTEX(second);
	static int shift = 40;
	char *memory;
	int i;

	if (!strcmp(fault, "warning")) {
		WARN_ON(1);
	} else if (!strcmp(fault, "lock-order")) {
		lock_both(&first, &second);
		lock_both(&second, &first);
	} else if (!strcmp(fault, "atomic-sleep")) {
		spin_lock(&spinlock);
		might_sleep();
		spin_unlock(&spinlock);
	} else if (!strcmp(fault, "overrun")) {
		memory = kzalloc(8, GFP_KERNEL);
		OPTIMIZER_HIDE_VAR(memory);
		if (memory)
			READ_ONCE(memory[8]);
		kfree(memory);
	} else if (!strcmp(fault, "shift")) {
		WRITE_ONCE(shift, 1 << READ_ONCE(shift));
	} else if (!strcmp(fault, "leak")) {
		for (i = 0; i < LEAKS; i++) {
			memory = kmemdup("leaked", sizeof("leaked"), GFP_KERNEL);
			barrier_data(memory);
		}
	} else if (!strcmp(fault, "panic")) {
		panic("on request");
	} else {
		return -EINVAL;
	}
	return 0;
}
module_init(faults_init);

static void __exit faults_exit(void)
{
}
module_exit(faults_exit);

MODULE_DESCRIPTION("Faults for the test runner to find");
MODULE_LICENSE("GPL");
