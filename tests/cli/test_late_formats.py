# SPDX-License-Identifier: MIT
"""HEIC, AVIF and SVG, whose libraries are loaded only when such a file comes."""
import base64
import os
import socket
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from conftest import EPDCTL
from pictures import ACEP, SIZE, convert, encoded, photo

PROFILE = Path("/usr/share/color/icc/ghostscript/rommrgb.icc")


def difference(first, second):
    first, second = (np.asarray(Image.fromarray(frame).reduce(16), float)
                     for frame in (first, second))
    return abs(first - second).mean()


@pytest.fixture(params=["heic", "avif"])
def heif(request, tmp_path):
    """heif(CONTENT, SUFFIX) is that picture file, encoded again by libheif."""
    def encode(content, suffix):
        (tmp_path / f"in.{suffix}").write_bytes(content)
        speed = ["-A", "-p", "speed=9"] if request.param == "avif" else ["-p", "preset=ultrafast"]
        subprocess.run(["heif-enc", "-q", "90", *speed, f"in.{suffix}", "-o", "out"],
                       cwd=tmp_path, check=True, capture_output=True)
        return (tmp_path / "out").read_bytes()
    return encode


def test_a_heif_is_shown_with_its_orientation_and_profile(heif):
    upright = photo("coffee.png", (300, 224))
    exif = Image.Exif()
    exif[0x112] = 6
    jpeg = encoded(upright.transpose(Image.ROTATE_90), "JPEG", quality=95, exif=exif,
                   icc_profile=PROFILE.read_bytes())
    frame = convert(heif(jpeg, "jpg"))
    assert difference(frame, convert(jpeg)) < 2.5
    assert difference(frame, convert(upright)) > 5


def test_a_file_may_give_its_own_turn_and_primaries(tmp_path):
    upright = photo("coffee.png", (300, 224))
    exif = Image.Exif()
    exif[0x112] = 6
    upright.transpose(Image.ROTATE_90).save(tmp_path / "in.jpg", quality=95, exif=exif)

    def with_primaries(code):
        subprocess.run(["avifenc", "-s", "9", "--irot", "3", "--cicp", f"{code}/13/6", "in.jpg",
                        "out.avif"], cwd=tmp_path, check=True, capture_output=True)
        return convert((tmp_path / "out.avif").read_bytes())

    assert difference(with_primaries(1), convert(upright)) < 2.5
    assert 5 < difference(with_primaries(9), convert(upright)) < 40


def test_a_heif_may_be_transparent(heif):
    clear = heif(encoded(Image.new("RGBA", (64, 64), (0, 0, 0, 0)), "PNG"), "png")
    assert (convert(clear) == 255).all()


def test_a_truncated_heif_is_an_error(heif, epdctl, tmp_path):
    content = heif(encoded(photo("coffee.png", (64, 64)), "PNG"), "png")
    for length in 20, 200, len(content) - 50:
        (tmp_path / "cut").write_bytes(content[:length])
        error = epdctl("convert", tmp_path / "cut", "--panel", ACEP, "-o", "-", status=1).stderr
        assert "cut is truncated" in error or "cut is damaged" in error


def svg(body, size='viewBox="0 0 6 4.48"'):
    return (f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
            f'xmlns:xi="http://www.w3.org/2001/XInclude" {size}>{body}</svg>').encode()


@pytest.mark.parametrize("size", ['viewBox="0 0 6 4.48"', 'width="6" height="4.48"',
                                  'width="6cm" height="4.48cm" viewBox="0 0 6 4.48"'])
def test_an_svg_is_drawn_at_the_panels_size(size):
    frame = convert(svg('<rect x="1" y="1" width="0.01" height="2" fill="red"/>', size))
    expected = np.full((448, 600, 3), 255)
    expected[100:300, 100] = (255, 0, 0)
    assert np.array_equal(frame, expected)


@pytest.mark.parametrize("options, box", [
    ([], (188, 0, 300, 224)), (["--fit", "stretch"], (0, 0, 300, 224)),
    (["--fit", "cover"], (0, 0, 300, 224)), (["--rotate", "auto"], (0, 224, 300, 374))])
def test_an_svg_is_fitted_like_any_picture(options, box):
    frame = convert(svg('<rect width="1" height="2"/>', 'viewBox="0 0 2 4"'), *options)
    assert Image.fromarray(255 - frame).getbbox() == box


def test_an_svg_opens_no_other_file_and_fetches_nothing(epdctl, tmp_path):
    black = encoded(Image.new("RGB", SIZE), "PNG")
    (tmp_path / "black.png").write_bytes(black)
    (tmp_path / "black.svg").write_bytes(svg('<rect id="a" width="6" height="4"/>'))

    def inked(link):
        (tmp_path / "in.svg").write_bytes(svg(
            f'<image width="6" height="4" xlink:href="{link}.png"/><use xlink:href="{link}.svg#a"/>'
            f'<xi:include href="{link}.svg"><xi:fallback/></xi:include>'))
        epdctl("convert", "in.svg", "--panel", ACEP, "-o", "out.png", cwd=tmp_path)
        return (np.asarray(Image.open(tmp_path / "out.png")) != 255).any()

    with socket.create_server(("127.0.0.1", 0)) as server:
        port = server.getsockname()[1]
        for link in "black", tmp_path / "black", f"file://{tmp_path}/black", \
                f"http://127.0.0.1:{port}/black":
            assert not inked(link)
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    inline = f"data:image/png;base64,{base64.b64encode(black).decode()}"
    assert (convert(svg(f'<image width="6" height="4" xlink:href="{inline}"/>')) == 0).mean() > .5


@pytest.mark.parametrize("content, cause", [(svg("<rect")[:-3], "is damaged"),
                                            (svg("", ""), "has no size")])
def test_a_bad_svg_is_an_error(epdctl, tmp_path, content, cause):
    (tmp_path / "bad").write_bytes(content)
    assert cause in epdctl("convert", tmp_path / "bad", "--panel", ACEP, "-o", "-", status=1).stderr


def test_other_files_load_neither_library(photos):
    log = subprocess.run([EPDCTL, "convert", photos / "coffee.png", "--panel", ACEP, "-o", "-"],
                         env=os.environ | {"LD_DEBUG": "files"}, capture_output=True).stderr
    assert b"libpng" in log and b"libheif" not in log and b"librsvg" not in log


@pytest.mark.parametrize("content, library, package", [
    (b"\0\0\0\x18ftypheic\0\0\0\0mif1heic", "libheif.so.1", "libheif1"),
    (svg(""), "librsvg-2.so.2", "librsvg2-2")])
def test_a_library_that_cannot_be_loaded_is_named(epdctl, tmp_path, content, library, package):
    (tmp_path / library).touch()
    (tmp_path / "in").write_bytes(content)
    assert f"apt install {package}" in epdctl(
        "convert", tmp_path / "in", "--panel", ACEP, "-o", "-", status=1,
        env=os.environ | {"LD_LIBRARY_PATH": str(tmp_path)}).stderr
