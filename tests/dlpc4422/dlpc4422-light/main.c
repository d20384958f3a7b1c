// SPDX-License-Identifier: MIT
/*
 * A DLPC4422's light by each of its means: switching, exposures, and every way to die.
 * runs: board
 * timeout: 900
 */
#include <errno.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "light.h"

struct dlp dlp;
const char *means;

int switch_light(int fd, bool on)
{
	struct dlpc_set_light light = { .on = on };
	const int ret = ioctl(fd, DLPC_IOC_LIGHT, &light) ? -errno : 0;

	dlp.result = light.result;
	return ret;
}

int take_lease(int fd, uint64_t timeout_ns)
{
	struct dlpc_lease lease = { .timeout_ns = timeout_ns };

	return ioctl(fd, DLPC_IOC_LEASE, &lease) ? -errno : 0;
}

int expose(int fd, uint64_t time_ns, uint64_t *lit_ns)
{
	struct dlpc_expose request = { .time_ns = time_ns };
	const int ret = ioctl(fd, DLPC_IOC_EXPOSE, &request) ? -errno : 0;

	dlp.result = request.result;
	if (lit_ns)
		*lit_ns = request.lit_ns;
	return ret;
}

bool is_dark(void)
{
	return dlp_holds(&dlp, "light", "0");
}

bool is_lit(void)
{
	return dlp_holds(&dlp, "light", "1");
}

int main(void)
{
	bool ok;

	means = "curtain";
	dlp_open(&dlp, "dlpc4422-engine");
	test_switching(100 * MS);
	test_curtain();
	test_faults();
	test_deaths();
	close(dlp.fd);

	means = "switch";
	dlp_spare(&dlp);
	dlp_describe(&dlp, "vendor");
	test_switching(20 * MS);
	test_engine_switch();
	test_faults();
	test_deaths();

	means = "line and switch";
	dlp_describe(&dlp, "gated");
	tap_ok(is_dark(), "%s: probe takes the line inactive", means);
	test_switching(MS / 10);
	tap_ok(dlp_state_becomes(&dlp, "vendor_switch", "0"), "%s: the switch follows", means);
	dlp_describe(&dlp, NULL);

	means = "line";
	dlp_open(&dlp, "dlpc4422-guide");
	dlp_event(&dlp, "clear_log");
	test_switching(MS / 10);
	tap_str(dlp_log(&dlp, "w"), "", "%s: nothing is written to the chip", means);
	ok = ALL(!switch_light(dlp.fd, true), !dlp_set(&dlp, "programming_mode", "1"),
		 !dlp_set(&dlp, "programming_mode", "0"), is_dark());
	tap_ok(ok, "%s: programming mode drops it", means);
	test_deaths();
	close(dlp.fd);

	means = "curtain on USB";
	dlp_plug(&dlp);
	dlp_open(&dlp, DLP_USB_LABEL);
	test_switching(100 * MS);
	dlp_unplug(&dlp);
	return tap_done();
}
