# SPDX-License-Identifier: MIT
"""Pictures for the tests of dithering and of file formats."""
import io
import subprocess

import numpy as np
from PIL import Image, ImageDraw, ImageFont, ImageOps

from conftest import EPDCTL, PHOTOS

ACEP, SIZE = "gdep0565d90", (600, 448)
NOMINAL = [(0, 0, 0), (255, 255, 255), (255, 0, 0), (255, 255, 0), (0, 255, 0), (0, 0, 255),
           (255, 128, 0)]


def photo(name, size=SIZE):
    """One of scikit-image's, cropped and without its profile."""
    image = ImageOps.fit(Image.open(PHOTOS / name).convert("RGB"), size, Image.LANCZOS)
    return Image.fromarray(np.asarray(image))


def encoded(image, kind="PPM", **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def magick(image, *arguments):
    """The picture as ImageMagick writes it. The last argument is such as BMP:-."""
    return subprocess.run(["convert", "-", *arguments], input=encoded(image, "PNG"),
                          stdout=subprocess.PIPE, check=True).stdout


def convert(picture, *options, panel=ACEP):
    """The frame that epdctl makes of an image or of a file's bytes, sent through a pipe."""
    content = picture if isinstance(picture, bytes) else encoded(picture)
    result = subprocess.run([EPDCTL, "convert", "-", "--panel", panel, "-o", "-",
                             *map(str, options)], input=content, capture_output=True, timeout=120)
    assert (result.returncode, result.stderr) == (0, b"")
    return np.asarray(Image.open(io.BytesIO(result.stdout)))


def dashboard(size=SIZE, colours=NOMINAL):
    """Bars, anti-aliased text, and a photo in one corner."""
    image = Image.new("RGB", size, "white")
    draw = ImageDraw.Draw(image)
    width, height = size
    for index, colour in enumerate(colours):
        top = index * height // len(colours)
        draw.rectangle((4, top + 2, width // 4, top + height // len(colours) - 2), fill=colour)
        draw.text((8, top + 6), "Rain 4 mm, wind 12 km/h", "black" if index else "white",
                  ImageFont.truetype("DejaVuSans.ttf", 12 + 2 * index))
    corner = photo("astronaut.png", (width * 2 // 5, height * 2 // 5))
    image.paste(corner, (width - corner.width, 0))
    return image


def code_in(image):
    """The text of the QR code, or nothing."""
    padded = ImageOps.expand(image.convert("L"), 20, 255)
    large = padded.resize((3 * padded.width, 3 * padded.height), Image.NEAREST)
    return subprocess.run(["zbarimg", "-q", "--raw", "--nodbus", "-Sdisable", "-Sqrcode.enable",
                           "pgm:-"], input=encoded(large), capture_output=True).stdout.decode()[:-1]
