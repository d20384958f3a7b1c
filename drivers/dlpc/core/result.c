// SPDX-License-Identifier: GPL-2.0-only
/* Telling the caller why a request failed. */
#include "core.h"

/**
 * dlpc_explain() - Put the cause of a failure into a request's result
 * @res: the request's result
 * @fmt: printf format, without a newline; no argument may point into @res
 */
void dlpc_explain(struct dlpc_result *res, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vscnprintf(res->message, sizeof(res->message), fmt, args);
	va_end(args);
}
EXPORT_SYMBOL_GPL(dlpc_explain);

/**
 * dlpc_report() - End a request: if it failed, show its message in last_error
 * @dlpc: the device
 * @res: the request's result
 * @ret: its return value
 *
 * Return: @ret.
 */
int dlpc_report(struct dlpc_device *dlpc, const struct dlpc_result *res, int ret)
{
	if (ret < 0 && ret != -ERESTARTSYS) {
		spin_lock(&dlpc->error_lock);
		strscpy(dlpc->last_error, res->message, sizeof(dlpc->last_error));
		spin_unlock(&dlpc->error_lock);
	}
	return ret;
}
EXPORT_SYMBOL_GPL(dlpc_report);
