/* SPDX-License-Identifier: MIT */
/* Whether a time fits the frames in which a DLPC200 gives its light. */
#ifndef LIBDLPC_LOCAL_DOSE_H
#define LIBDLPC_LOCAL_DOSE_H

#include "../base/backend.h"

/**
 * struct dlpc_dose_memo - What one job has been told; zeroed as it begins
 * @time_us: the latest time that was judged
 * @settled: the job has had its warning, or the chip cannot be asked
 */
struct dlpc_dose_memo {
	uint64_t time_us;
	bool settled;
};

/**
 * dlpc_warn_of_dose() - Warn if a time cannot give an even dose under the running sequence
 * @dev: any handle; only a DLPC200 is asked
 * @time_us: how long the light is to be on
 * @memo: the job's, so that it is warned once
 *
 * A chip that cannot be asked gets no warning, and is left for the exposure to find.
 *
 * Return: 0 or -ECANCELED.
 */
int dlpc_warn_of_dose(struct dlpc_device *dev, uint64_t time_us, struct dlpc_dose_memo *memo);

#endif
