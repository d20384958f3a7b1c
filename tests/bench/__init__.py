# SPDX-License-Identifier: MIT
"""The benchmark. Documentation/performance.md gives its method."""
