/* SPDX-License-Identifier: GPL-2.0-only */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM dlpc4422

#if !defined(DLPC4422_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define DLPC4422_TRACE_H

#include <linux/tracepoint.h>

#include "transport.h"

/* clang-format off */
TRACE_EVENT(dlpc4422_command,
	    TP_PROTO(const struct dlpc4422_link *link, u8 opcode, bool read, const u8 *data,
		     unsigned int len),
	    TP_ARGS(link, opcode, read, data, len),
	    TP_STRUCT__entry(__field(unsigned int, minor)
			     __field(u8, opcode)
			     __field(bool, read)
			     __dynamic_array(u8, data, len)),
	    TP_fast_assign(__entry->minor = MINOR(link->dlpc->dev.devt);
			   __entry->opcode = opcode;
			   __entry->read = read;
			   memcpy(__get_dynamic_array(data), data, len);),
	    TP_printk("dlpc%u %s opcode=0x%02x data=[%s]", __entry->minor,
		      __entry->read ? "read" : "write", __entry->opcode,
		      __print_hex(__get_dynamic_array(data), __get_dynamic_array_len(data))));

TRACE_EVENT(dlpc4422_response,
	    TP_PROTO(const struct dlpc4422_link *link, u8 opcode, int result, const u8 *reply),
	    TP_ARGS(link, opcode, result, reply),
	    TP_STRUCT__entry(__field(unsigned int, minor)
			     __field(u8, opcode)
			     __field(int, error)
			     __dynamic_array(u8, reply, max(result, 0))),
	    TP_fast_assign(__entry->minor = MINOR(link->dlpc->dev.devt);
			   __entry->opcode = opcode;
			   __entry->error = min(result, 0);
			   memcpy(__get_dynamic_array(reply), reply, max(result, 0));),
	    TP_printk("dlpc%u opcode=0x%02x error=%d reply=[%s]", __entry->minor, __entry->opcode,
		      __entry->error,
		      __print_hex(__get_dynamic_array(reply), __get_dynamic_array_len(reply))));

TRACE_EVENT(dlpc4422_debug,
	    TP_PROTO(const struct dlpc4422_link *link, const u8 *text, unsigned int len),
	    TP_ARGS(link, text, len),
	    TP_STRUCT__entry(__field(unsigned int, minor)
			     __dynamic_array(char, text, len + 1)),
	    TP_fast_assign(__entry->minor = MINOR(link->dlpc->dev.devt);
			   dlpc4422_copy_printable(__get_str(text), text, len);),
	    TP_printk("dlpc%u %s", __entry->minor, __get_str(text)));
/* clang-format on */

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
