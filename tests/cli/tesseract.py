# SPDX-License-Identifier: MIT
"""Reading the text in a picture."""
import io
import os
import re
import subprocess
from collections import Counter

from PIL import Image


def words_in(image, *options):
    """The words that Tesseract reads, with how often. It wants letters larger than a panel's."""
    file = io.BytesIO()
    doubled = (2 * image.width, 2 * image.height)
    image.convert("RGB").resize(doubled, Image.BICUBIC).save(file, "PPM")
    text = subprocess.run(["tesseract", "-", "-", "--psm", "6", *options], input=file.getvalue(),
                          capture_output=True, check=True,
                          env=os.environ | {"OMP_THREAD_LIMIT": "1"}).stdout.decode()
    return Counter(re.findall(r"\w+", text.lower()))
