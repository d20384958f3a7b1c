# SPDX-License-Identifier: MIT
"""The programs that run the suites, the fuzzers and the checkers."""
