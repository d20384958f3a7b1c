# SPDX-License-Identifier: MIT
"""The virtual board, and the programs that build for it and run things on it."""
