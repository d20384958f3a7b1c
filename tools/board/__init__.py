# SPDX-License-Identifier: MIT
"""The virtual board: fetching its kernels, building for it, and booting it."""
