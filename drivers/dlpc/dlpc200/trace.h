/* SPDX-License-Identifier: GPL-2.0-only */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM dlpc200

#if !defined(DLPC200_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define DLPC200_TRACE_H

#include <linux/tracepoint.h>

#include "dlpc200.h"

/* clang-format off */
TRACE_EVENT(dlpc200_command,
	    TP_PROTO(const struct dlpc_device *dlpc, const struct dlpc200_message *msg),
	    TP_ARGS(dlpc, msg),
	    TP_STRUCT__entry(__field(unsigned int, minor)
			     __field(u8, cmd1)
			     __field(u8, cmd2)
			     __field(u8, cmd3)
			     __field(u32, body_len)
			     __dynamic_array(u8, head, msg->head_len)),
	    TP_fast_assign(__entry->minor = MINOR(dlpc->dev.devt);
			   __entry->cmd1 = msg->cmd1;
			   __entry->cmd2 = msg->cmd2;
			   __entry->cmd3 = msg->cmd3;
			   __entry->body_len = msg->body_len;
			   memcpy(__get_dynamic_array(head), msg->head, msg->head_len);),
	    TP_printk("dlpc%u cmd=%02x %02x %02x head=[%s] body=%u", __entry->minor,
		      __entry->cmd1, __entry->cmd2, __entry->cmd3,
		      __print_hex(__get_dynamic_array(head), __get_dynamic_array_len(head)),
		      __entry->body_len));

TRACE_EVENT(dlpc200_response,
	    TP_PROTO(const struct dlpc_device *dlpc, const struct dlpc200_try *try, int error),
	    TP_ARGS(dlpc, try, error),
	    TP_STRUCT__entry(__field(unsigned int, minor)
			     __field(int, error)
			     __field(bool, answered)
			     __field(u16, status)
			     __field(u32, packets)
			     __dynamic_array(u8, reply, try->response.len)),
	    TP_fast_assign(__entry->minor = MINOR(dlpc->dev.devt);
			   __entry->error = error;
			   __entry->answered = try->answered;
			   __entry->status = try->response.status;
			   __entry->packets = try->good_packets;
			   memcpy(__get_dynamic_array(reply), try->response.reply,
				  try->response.len);),
	    TP_printk("dlpc%u error=%d answered=%d status=0x%04x packets=%u reply=[%s]",
		      __entry->minor, __entry->error, __entry->answered, __entry->status,
		      __entry->packets,
		      __print_hex(__get_dynamic_array(reply), __get_dynamic_array_len(reply))));
/* clang-format on */

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
