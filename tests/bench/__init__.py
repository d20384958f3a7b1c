# SPDX-License-Identifier: MIT
"""The benchmark. Documentation/reference/performance.md gives its method."""
