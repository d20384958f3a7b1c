// SPDX-License-Identifier: MIT
/* Leases and exposures. The keeper ends them, even if this program hangs or dies. */
#include <errno.h>
#include <inttypes.h>

#include "light.h"

/* Below this, the link's delay and the picture's refresh are most of the time. */
#define SHORTEST_EXPOSURE_US 10000U
/* An exposure fails if it can have been this much longer or shorter than was asked. */
#define TOLERANCE_US 250000U

static int lease(struct dlpc_device *dev, uint64_t timeout_us)
{
	const struct lc_request request = {
		.kind = LC_REQUEST_LEASE,
		.time_us = timeout_us ? dlpc_now_us() + (int64_t)timeout_us : 0,
	};
	struct lc_module *module = dev->priv;
	int err = dlpc_lc_request(module, request, NULL);
	bool missed;

	if (err)
		return err;
	missed = module->report.flags & LC_REPORT_LAPSED;
	module->leased = true;
	module->deadline_us = request.time_us;
	if (!missed)
		return 0;
	/* The keeper may not have got it dark yet. */
	err = dlpc_lc_light_off(dev);
	return err ? err : 1;
}

int dlpc_lc_lease(struct dlpc_device *dev, uint64_t timeout_us)
{
	const int ret = lease(dev, timeout_us);

	return ret < 0 ? dlpc_lc_failed(dev, ret, "take a lease on the light") : ret;
}

int dlpc_lc_release(struct dlpc_device *dev)
{
	struct lc_module *module = dev->priv;
	const int err = dlpc_lc_light(dev, false);

	if (err)
		return err;
	module->leased = false;
	module->deadline_us = 0;
	/* If the keeper is lost, so is the lease. */
	dlpc_lc_request(module, (struct lc_request){ .kind = LC_REQUEST_RELEASE }, NULL);
	return 0;
}

int dlpc_lc_check_exposure(struct dlpc_device *dev, uint64_t time_us)
{
	if (time_us >= SHORTEST_EXPOSURE_US)
		return 0;
	return dlpc_fail(-ERANGE,
			 "%s: the host times an exposure, which takes %ums at least; the module times shorter ones with %s",
			 dev->name, SHORTEST_EXPOSURE_US / 1000,
			 dlpc_term("dlpc_set_timing() and dlpc_play_once()"));
}

int dlpc_lc_begin_job(struct dlpc_device *dev)
{
	const struct lc_request request = { .kind = LC_REQUEST_JOB };

	return dlpc_lc_failed(dev, dlpc_lc_request(dev->priv, request, NULL), "begin the job");
}

/*
 * The keeper died during an exposure. Goes dark through a new one, and gives the length of
 * this whole call as the upper bound of the time lit.
 */
static int lost_keeper(struct dlpc_device *dev, int64_t began_us)
{
	const int err = dlpc_lc_light_off(dev);

	dev->lit.most_us = dlpc_now_us() - began_us;
	dev->lit.is_bound = true;
	return err ? err : dlpc_fail(-ECHILD, "the keeper was lost; the light is out");
}

static int judge(struct dlpc_lit_range *lit, uint64_t time_us, int err)
{
	const bool vague = lit->most_us > lit->least_us + TOLERANCE_US;

	if (!err && lit->most_us <= time_us + TOLERANCE_US &&
	    lit->least_us + TOLERANCE_US >= time_us)
		return 0;
	if (!err)
		err = dlpc_fail(-EIO,
				"the link or the host stalled, so its time may be more than %u ms off",
				TOLERANCE_US / 1000);
	else if (!lit->most_us || (err == -ECANCELED && !vague))
		return err;
	lit->is_bound = true;
	return dlpc_advise(err, "it was lit for %" PRIu64 " to %" PRIu64 " ms of %" PRIu64,
			   lit->least_us / 1000, (lit->most_us + 999) / 1000, time_us / 1000);
}

static void note_start(struct dlpc_start *start, const struct lc_report *report)
{
	if (!report->lit_us || !report->answered_us)
		return;
	start->time_ns = report->answered_us * NS_PER_US;
	start->uncertainty_ns = (report->answered_us - report->sent_us) * NS_PER_US;
}

static int expose(struct dlpc_device *dev, uint64_t time_us, uint64_t *lit_us)
{
	const struct lc_request request = { .kind = LC_REQUEST_EXPOSE,
					    .time_us = (int64_t)time_us };
	struct lc_module *module = dev->priv;
	const int64_t began_us = dlpc_now_us();
	int err;

	err = dlpc_lc_contact(module);
	if (err)
		return err;
	err = dlpc_lc_request(module, request, &dev->cancel);
	if (err == -ECHILD) {
		err = lost_keeper(dev, began_us);
	} else {
		if (err == -ECANCELED)
			dlpc_cancel_take(&dev->cancel);
		dev->lit.least_us = module->report.least_us;
		dev->lit.most_us = module->report.most_us;
		note_start(&dev->start, &module->report);
		err = judge(&dev->lit, time_us, dlpc_lc_advise_current(err));
	}
	*lit_us = dev->lit.is_bound ? dev->lit.most_us : module->report.lit_us;
	return err;
}

int dlpc_lc_expose(struct dlpc_device *dev, uint64_t time_us, uint64_t *lit_us)
{
	return dlpc_lc_failed(dev, expose(dev, time_us, lit_us), "make the exposure");
}
