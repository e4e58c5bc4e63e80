# SPDX-License-Identifier: MIT
"""Drawn pictures, for tests and benchmarks."""
import math
from collections import namedtuple

from PIL import Image, ImageDraw, ImageFont

Theme = namedtuple("Theme", "page card text muted rule accents")
MATERIAL = ["#e53935", "#1e88e5", "#43a047", "#fb8c00"]
SOLARIZED = ["#dc322f", "#268bd2", "#859900", "#b58900"]
THEMES = {
    "light": Theme("#f5f5f5", "#ffffff", "#212121", "#757575", "#e0e0e0", MATERIAL),
    "dark": Theme("#111217", "#22252b", "#ccccdc", "#8e8e9e", "#3a3d44", MATERIAL),
    "solarized-light": Theme("#fdf6e3", "#fdf6e3", "#657b83", "#93a1a1", "#eee8d5", SOLARIZED),
    "solarized-dark": Theme("#002b36", "#002b36", "#839496", "#586e75", "#0e4451", SOLARIZED),
}

LINES = ["The quick brown fox jumps over the lazy dog", "Rain expected after noon with light wind",
         "Battery level is good and the garage door closed",
         "Next train leaves from platform seven",
         "Kitchen temperature and humidity are normal", "Meeting with the design team on Friday"]

PHOTO_BOX = (277, 59, 520, 219)


def font(size, name="DejaVuSans.ttf"):
    return ImageFont.truetype(name, size)


def text_page(theme, sizes, name="DejaVuSans.ttf"):
    """800x480, with a line in each size, and each of the theme's colours in turn."""
    image = Image.new("RGB", (800, 480), theme.card)
    colours = [theme.text, theme.muted, *theme.accents]
    y = 8
    for index, size in enumerate(sizes):
        ImageDraw.Draw(image).text((10, y), LINES[index % 6], colours[index * 5 // 4 % 6],
                                   font(size, name))
        y += size * 3 // 2
    return image


def chart(theme):
    """Bars and curves on a grid, with smooth edges."""
    image = Image.new("RGB", (1500, 600), theme.card)
    draw = ImageDraw.Draw(image)
    for y in range(1, 600, 120):
        draw.line((0, y, 1500, y), theme.rule, 3)
    for i, colour in enumerate(["#1f77b4", "#ff7f0e", "#2ca02c", "#d62728", "#9467bd"]):
        draw.rectangle((30 + i * 100, 510 - 90 * i, 110 + i * 100, 600), colour)
        if i < 3:
            draw.line([(600 + x, 300 + 200 * math.sin(x / 150 + i)) for x in range(0, 900, 10)],
                      colour, 6)
    return image.reduce(3)


def home_dashboard(theme):
    """800x480: cards with text, rules, buttons and a chart, and a photo in PHOTO_BOX."""
    image = Image.new("RGB", (800, 480), theme.page)
    draw = ImageDraw.Draw(image)
    draw.rectangle((0, 0, 799, 43), "#03a9f4")
    draw.text((10, 8), "Home overview, Tuesday 14:32", "white", font(22))
    for box in (8, 52, 261, 250), (269, 52, 530, 250), (538, 52, 792, 472), (8, 258, 530, 472):
        draw.rounded_rectangle(box, 10, theme.card, theme.rule)
    draw.text((18, 56), "21.5°", theme.muted, font(64, "DejaVuSans-Bold.ttf"))
    for i, colour in enumerate([theme.text, theme.muted, *theme.accents]):
        draw.text((18, 134 + i * 18), "Rain 4 mm, wind 12 km/h", colour, font(14))
    photo = Image.open("/usr/lib/python3/dist-packages/skimage/data/coffee.png")
    image.paste(photo.resize((243, 160), Image.LANCZOS), PHOTO_BOX)
    draw.text((279, 223), "A caption close under the photo", theme.muted, font(14))
    for i in range(9):
        draw.text((548, 60 + i * 24), f"{8 + i:02}:15  Meeting with the team",
                  theme.text if i % 2 else theme.muted, font(12 + i // 2))
        draw.line((546, 80 + i * 24, 784, 80 + i * 24), theme.rule)
    for i, colour in enumerate(["#1976d2", "#c8e6c9", "#ffcdd2", "#9e9e9e", "#7e57c2", "#ffb300"]):
        x, y = 548 + i % 2 * 120, 290 + i // 2 * 58
        draw.rounded_rectangle((x, y, x + 110, y + 48), 8, colour)
        draw.text((x + 14, y + 14), f"Button {i}", "white" if i in (0, 4) else "#212121", font(16))
    image.paste(chart(theme), (18, 265))
    return image
