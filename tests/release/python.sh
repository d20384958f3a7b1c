#!/bin/bash
# SPDX-License-Identifier: MIT
# pip installs the Python package from a git URL, by the commands of the manual.
# timeout: 900
# shellcheck source=tests/lib/release.sh
. "$DLPC_TEST_TOP/tests/lib/release.sh"

installs() {
	clone clone
	commands reference/python Installing | sed -n '/-m venv/,$p' >install.sh
	(cd clone && sh -e ../install.sh)
	clone/venv/bin/pip show dlpc
	cp clone/examples/closed-loop.py .
	find clone -mindepth 1 -maxdepth 1 ! -name venv -exec rm -rf {} +
}

runs() {
	expect_match "$(clone/venv/bin/python closed-loop.py 0.3)" 'gives 0.30 of the light'
}

check "pip installs it from a git URL, with no index" installs
check "an example runs once the checkout is gone" runs
done_testing
