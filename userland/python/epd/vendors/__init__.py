# SPDX-License-Identifier: MIT
"""Stand-ins for waveshare_epd and inky. Nothing here is public but through hook.py."""
