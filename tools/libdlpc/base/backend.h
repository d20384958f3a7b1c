/* SPDX-License-Identifier: MIT */
/* What lies between the public calls and each way of reaching a controller. */
#ifndef LIBDLPC_BASE_BACKEND_H
#define LIBDLPC_BASE_BACKEND_H

#include <linux/dlpc.h>

#include <dlpc.h>

#include "error.h"
#include "timetable.h"
#include "util.h"

/* Room for a setting's name and its terminator. */
#define DLPC_NAME_SIZE 128

/**
 * enum dlpc_purpose - Why images are stored, which decides what follows and what the user is told
 * @DLPC_TO_LOAD: as dlpc_load_sequence(); for all the others there is one image, which is shown
 * @DLPC_TO_SEE: as dlpc_show(), which warns if it is dark
 * @DLPC_FIRST_LAYER: for a job, which reports its own progress and wants it dark
 * @DLPC_NEXT_LAYER: likewise, and the warnings were given for the first
 */
enum dlpc_purpose {
	DLPC_TO_LOAD,
	DLPC_TO_SEE,
	DLPC_FIRST_LAYER,
	DLPC_NEXT_LAYER,
};

enum dlpc_solution_op {
	DLPC_SOLUTION_OP_LOAD,
	DLPC_SOLUTION_OP_SAVE,
	DLPC_SOLUTION_OP_DELETE,
	DLPC_SOLUTION_OP_DEFAULT,
};

/**
 * struct dlpc_ops - One kind of controller
 * @store_flags: the DLPC_STORE_* that @store knows; others are refused
 * @show_depth: the default depth of a job's images, if that is not what @canvas gives
 * @has_node: the handle is of /dev/NAME
 * @link_test: NULL, or a setting with a long reply, if all of @info comes from the driver
 * @close: release &dlpc_device.priv
 * @info: the items after "name" and "model"
 * @status: as dlpc_get_status(), but returns 0 where that returns a count
 * @settings: as dlpc_list_settings()
 * @get: as dlpc_get(), with the name in lower case and DLPC_VALUE_SIZE of room
 * @set: as dlpc_set(), with the name in lower case
 * @canvas: as dlpc_get_canvas()
 * @store: as dlpc_load_sequence() or dlpc_show(), with neither struct NULL and @stored zeroed
 * @order: as dlpc_set_order()
 * @action: dlpc_first() and its kin; dlpc_lacks_action() refuses one
 * @reset: as dlpc_reset_device()
 * @solutions: as dlpc_solution_list()
 * @solution: the calls that take a solution's name; it asks before one is lost
 * @is_dormant: 1 if a saved setting is not in effect and writing it would change others,
 *		else 0 or a negative errno
 * @needs_selector: true if the chip tells a setting only after a write that selects it
 * @timing: as dlpc_set_timing(), with the enums in range
 * @light: as dlpc_light_on() or dlpc_light_off()
 * @lease: as dlpc_light_lease(), with the time in range; @close goes dark if one is held
 * @release: as dlpc_light_release(), only while a lease is held; needed with @lease
 * @expose: as dlpc_expose(), with the time checked and @lit_us zeroed
 * @check_exposure: refuse a time that @expose would refuse, and change nothing
 * @check_led: refuse if the LED of the patterns has no current. Unless @patterns says that
 *	they will be shown, that matters only while they are.
 * @begin_job: watch for restarts from now on, where that otherwise begins with an exposure
 * @listen: as dlpc_listen()
 * @schedule: have the kernel run the steps, and report each
 * @check_schedule: refuse steps that it would refuse, and change nothing; needed with @schedule
 * @take_turn: wait until no other handle has the turn, or fail with -ECANCELED
 * @end_turn: give it up; needed with @take_turn
 *
 * Those from @store on may be NULL; the controller then lacks them.
 */
struct dlpc_ops {
	unsigned int store_flags;
	unsigned int show_depth;
	bool has_node;
	const char *link_test;
	void (*close)(struct dlpc_device *dev);
	int (*info)(struct dlpc_device *dev, dlpc_value_fn *item, void *data);
	int (*status)(struct dlpc_device *dev, dlpc_status_fn *item, void *data);
	int (*settings)(struct dlpc_device *dev, dlpc_setting_fn *setting, void *data);
	int (*get)(struct dlpc_device *dev, const char *name, char *value);
	int (*set)(struct dlpc_device *dev, const char *name, const char *value,
		   unsigned int flags);
	int (*canvas)(struct dlpc_device *dev, struct dlpc_canvas *canvas);
	int (*store)(struct dlpc_device *dev, const struct dlpc_sequence *seq,
		     const struct dlpc_store *how, struct dlpc_stored *stored,
		     enum dlpc_purpose purpose);
	int (*order)(struct dlpc_device *dev, const unsigned int *images, unsigned int count,
		     unsigned int depth);
	int (*action)(struct dlpc_device *dev, enum dlpc_action action);
	int (*reset)(struct dlpc_device *dev, unsigned int flags);
	int (*solutions)(struct dlpc_device *dev, dlpc_solution_fn *solution, void *data);
	int (*solution)(struct dlpc_device *dev, enum dlpc_solution_op op, const char *name);
	int (*is_dormant)(struct dlpc_device *dev, const char *name);
	bool (*needs_selector)(const char *name);
	int (*timing)(struct dlpc_device *dev, const struct dlpc_timing *timing);
	int (*light)(struct dlpc_device *dev, bool on);
	int (*lease)(struct dlpc_device *dev, uint64_t timeout_us);
	int (*release)(struct dlpc_device *dev);
	int (*expose)(struct dlpc_device *dev, uint64_t time_us, uint64_t *lit_us);
	int (*check_exposure)(struct dlpc_device *dev, uint64_t time_us);
	int (*check_led)(struct dlpc_device *dev, bool patterns);
	int (*begin_job)(struct dlpc_device *dev);
	int (*listen)(struct dlpc_device *dev);
	int (*schedule)(struct dlpc_device *dev, struct dlpc_timetable *table);
	int (*check_schedule)(struct dlpc_device *dev, const struct dlpc_timetable *table);
	int (*take_turn)(struct dlpc_device *dev);
	void (*end_turn)(struct dlpc_device *dev);
};

/**
 * struct dlpc_lit_range - How long an exposure can have been lit
 * @least_us: at least this long
 * @most_us: and at most this long
 * @is_bound: the exposure failed, and the time that is given for it is @most_us
 */
struct dlpc_lit_range {
	uint64_t least_us;
	uint64_t most_us;
	bool is_bound;
};

/**
 * struct dlpc_device - An open controller
 * @ops: set by the back end's open function
 * @priv: set by it too, and its own
 * @model: set by it too; lasts as long as the handle
 * @name: the name that was asked for, which the back end may rewrite
 * @cancel: raised by dlpc_cancel(), and taken by the job that fails for it
 * @go_on: pending unless a job is to pause. It is never taken, and @cancel is its parent.
 * @leased: the handle holds a lease on the light; kept by light.c, and read by the back end
 * @lit: the latest exposure; zeroed by light.c, and filled in by the back end
 * @start: when that began; worked out by light.c, unless the back end knows it
 * @turns: how many dlpc_take_turn() have not been ended
 * @progress: the user's callback, or NULL
 * @progress_data: its argument
 * @warning: the user's callback, or NULL
 * @warning_data: its argument
 * @confirm: the user's callback, or NULL
 * @confirm_data: its argument
 */
struct dlpc_device {
	const struct dlpc_ops *ops;
	void *priv;
	const char *model;
	char name[320];
	struct dlpc_cancel cancel;
	struct dlpc_cancel go_on;
	bool leased;
	struct dlpc_lit_range lit;
	struct dlpc_start start;
	unsigned int turns;
	dlpc_progress_fn *progress;
	void *progress_data;
	dlpc_warning_fn *warning;
	void *warning_data;
	dlpc_confirm_fn *confirm;
	void *confirm_data;
};

/**
 * dlpc_lacks() - Refuse what a controller cannot do
 * @dev: the handle
 * @what: completes "a MODEL cannot ...", as in "park its mirrors"
 *
 * Return: -EOPNOTSUPP.
 */
int dlpc_lacks(const struct dlpc_device *dev, const char *what);

/**
 * dlpc_lacks_action() - Refuse an action that a controller lacks
 * @dev: the handle
 * @action: which
 *
 * Return: -EOPNOTSUPP.
 */
int dlpc_lacks_action(const struct dlpc_device *dev, enum dlpc_action action);

/**
 * dlpc_check_flags() - Refuse flags that this version does not know
 * @flags: what the caller gave
 * @known: those that the call takes
 *
 * Return: 0 or -EINVAL.
 */
int dlpc_check_flags(unsigned int flags, unsigned int known);

/**
 * dlpc_check_exposure() - Refuse an exposure that the controller cannot time
 * @dev: the handle
 * @time_us: its length
 *
 * Return: 0, -ERANGE, or another negative errno.
 */
int dlpc_check_exposure(struct dlpc_device *dev, uint64_t time_us);

/**
 * dlpc_take_turn() - Wait for other handles' loads, batch files and flash writes
 * @dev: the handle
 *
 * Single commands and reads need no turn, and get through. Calls may nest.
 *
 * Return: 0, after which dlpc_end_turn() is due; -ECANCELED or a negative errno.
 */
int dlpc_take_turn(struct dlpc_device *dev);

/**
 * dlpc_end_turn() - Undo one dlpc_take_turn(), leaving dlpc_error() as it is
 * @dev: the handle
 */
void dlpc_end_turn(struct dlpc_device *dev);

/**
 * dlpc_progress() - Tell the user how far a job has got
 * @dev: the handle
 * @stage: what it does
 * @done: 0 before the first byte is sent
 * @total: in the unit of @stage
 *
 * Return: as dlpc_check_cancel() while work remains, else 0.
 */
int dlpc_progress(struct dlpc_device *dev, enum dlpc_stage stage, uint64_t done, uint64_t total);

/* dlpc_progress() for the images of a load or a show. A job reports its own. */
static inline int dlpc_store_progress(struct dlpc_device *dev, enum dlpc_purpose purpose,
				      unsigned int done, unsigned int total)
{
	if (purpose == DLPC_TO_LOAD || purpose == DLPC_TO_SEE)
		return dlpc_progress(dev, DLPC_STAGE_LOAD, done, total);
	return done < total ? dlpc_check_cancel(&dev->cancel) : 0;
}

/**
 * dlpc_confirm() - Let the user stop a call that is about to destroy data
 * @dev: the handle
 * @fmt: printf format of what will be lost, as in "this erases %s"
 *
 * Return: 0 or -ECANCELED.
 */
__attribute__((format(printf, 2, 3))) int dlpc_confirm(struct dlpc_device *dev, const char *fmt,
						       ...);

/**
 * dlpc_is_unknown() - Tell a value that is not to be had from a failed link
 * @err: what dlpc_get() returned
 *
 * Return: true if the controller is there, but has no answer to that question.
 */
bool dlpc_is_unknown(int err);

/**
 * dlpc_warn() - Tell the user that a call may not do what was meant
 * @dev: the handle
 * @fmt: printf format of one line
 */
__attribute__((format(printf, 2, 3))) void dlpc_warn(struct dlpc_device *dev, const char *fmt, ...);

#endif
