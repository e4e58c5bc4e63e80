# SPDX-License-Identifier: MIT
"""Picture files of every kind, whole and damaged. Pillow and ImageMagick write them."""
import io
import random
import resource
import struct
import subprocess
import zlib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageCms

from conftest import EPDCTL
from pictures import ACEP, NOMINAL, SIZE, convert, encoded, magick, photo

PROFILES = Path("/usr/share/color/icc/ghostscript")
SMALL, SMALL_SIZE = "gdem0097z61", (88, 184)


def by_pillow(kind, mode="RGB", **options):
    return lambda image: encoded(image.convert(mode, palette=Image.ADAPTIVE), kind, **options)


def by_magick(arguments):
    return lambda image: magick(image, *arguments.split())


def animated(kind, **options):
    return lambda image: encoded(image, kind, save_all=True, append_images=[image.rotate(180)],
                                 **options)


WRITERS = {
    "png": by_pillow("PNG"),
    "png-1-bit": by_pillow("PNG", "1"),
    "png-gray": by_pillow("PNG", "L"),
    "png-palette": by_pillow("PNG", "P"),
    "png-16-bit": by_magick("PNG48:-"),
    "png-interlaced": by_magick("-interlace PNG PNG24:-"),
    "png-interlaced-4-bit": by_magick("-colors 9 -interlace PNG PNG:-"),
    "png-animated": animated("PNG"),
    "jpeg": by_pillow("JPEG"),
    "jpeg-gray": by_pillow("JPEG", "L"),
    "jpeg-progressive": by_pillow("JPEG", progressive=True),
    "jpeg-cmyk": by_pillow("JPEG", "CMYK"),
    "jpeg-ycck": by_magick("-colorspace CMYK JPEG:-"),
    "bmp": by_pillow("BMP"),
    "bmp-1-bit": by_pillow("BMP", "1"),
    "bmp-4-bit": by_magick("-colors 9 -compress none BMP3:-"),
    "bmp-8-bit": by_pillow("BMP", "P"),
    "bmp-runs": by_magick("-colors 99 -compress RLE BMP3:-"),
    "bmp-32-bit": by_magick("-alpha opaque BMP:-"),
    "bmp-os2": by_magick("BMP2:-"),
    "gif": by_pillow("GIF", "P", interlace=False),
    "gif-interlaced": by_pillow("GIF", "P", interlace=True),
    "gif-animated": animated("GIF"),
    "webp": by_pillow("WEBP"),
    "webp-lossless": by_pillow("WEBP", lossless=True, method=0),
    "webp-animated": animated("WEBP"),
    "pbm": by_pillow("PPM", "1"),
    "pgm": by_pillow("PPM", "L"),
    "ppm": by_pillow("PPM"),
}


def reread(content):
    return Image.open(io.BytesIO(content)).convert("RGB")


def difference(first, second):
    """The mean difference of two frames from afar, out of 255."""
    first, second = (np.asarray(Image.fromarray(frame).reduce(16), float)
                     for frame in (first, second))
    return abs(first - second).mean()


@pytest.fixture
def refused(epdctl, tmp_path):
    """refused(CONTENT) is epdctl's one line of error for a file."""
    def error(content, name="my picture", **options):
        (tmp_path / name).write_bytes(content)
        result = epdctl("convert", name, "--panel", ACEP, "-o", "out.png", status=1, cwd=tmp_path,
                        **options)
        assert not (tmp_path / "out.png").exists()
        return result.stderr
    return error


@pytest.mark.parametrize("kind", WRITERS)
def test_each_format_gives_the_pixels_that_pillow_reads(kind):
    content = WRITERS[kind](photo("coffee.png", SMALL_SIZE))
    ours, theirs = (convert(picture, "--dither", "stable", panel=SMALL)
                    for picture in (content, reread(content)))
    # Pillow rounds CMYK in its own way.
    assert (ours != theirs).mean() <= (.01 if kind in ("jpeg-cmyk", "jpeg-ycck") else 0)


@pytest.mark.parametrize("kind", WRITERS)
def test_each_format_is_scaled_down_as_pillow_would(kind):
    content = WRITERS[kind](photo("coffee.png", (397, 803)))
    ours, theirs = (convert(picture, "--dither", "stable", "--intent", "photo", "--fit", "stretch",
                            panel=SMALL)
                    for picture in (content, reread(content).resize(SMALL_SIZE, Image.BICUBIC)))
    assert (ours != theirs).mean() < .025


@pytest.mark.parametrize("kind", WRITERS)
def test_a_truncated_file_is_an_error(kind, refused):
    content = WRITERS[kind](photo("coffee.png", (61, 40)))
    for length in (3, 11, 30, len(content) // 2, len(content) - 1):
        assert "my picture is truncated" in refused(content[:length])


@pytest.mark.parametrize("kind", ["png", "jpeg", "jpeg-progressive", "bmp-runs", "gif", "webp"])
def test_random_damage_gives_a_picture_or_one_line(kind):
    dice = random.Random(1)
    whole = WRITERS[kind](photo("coffee.png", (40, 30)))
    for _ in range(15):
        content = bytearray(whole)
        for _ in range(3):
            content[int(len(content) * dice.random() ** 2)] = dice.randrange(256)
        result = subprocess.run([EPDCTL, "convert", "-", "--panel", SMALL, "-o", "-"],
                                input=content, capture_output=True, timeout=60)
        assert (result.returncode, result.stderr.count(b"\n")) in [(0, 0), (1, 1)]


def test_damage_that_a_codec_would_hide_is_an_error(refused):
    jpeg, png = (encoded(photo("coffee.png"), kind) for kind in ("JPEG", "PNG"))
    assert "is damaged" in refused(jpeg[:len(jpeg) // 2] + b"\xff\xd9")
    assert "is damaged" in refused(png[:5000] + bytes([png[5000] ^ 1]) + png[5001:])


def test_a_truncated_file_leaves_the_glass_alone(emulated, tmp_path):
    content = encoded(photo("coffee.png"), "JPEG")
    (tmp_path / "cut.jpg").write_bytes(content[:-500])
    panel = emulated(ACEP)
    panel("test-card")
    glass, status = panel.glass.tobytes(), panel.status
    assert "truncated" in panel("show", tmp_path / "cut.jpg", status=1).stderr
    assert (panel.glass.tobytes(), panel.status) == (glass, status)


def test_content_counts_and_not_the_name(epdctl, tmp_path):
    content = encoded(photo("coffee.png"), "WEBP")
    (tmp_path / "a.jpg").write_bytes(content)
    epdctl("convert", tmp_path / "a.jpg", "--panel", ACEP, "-o", tmp_path / "out.png")
    assert np.array_equal(Image.open(tmp_path / "out.png"), convert(content))


def test_one_picture_gives_one_frame_however_it_is_stored():
    gray = photo("camera.png").convert("L")
    order = np.random.default_rng(1).permutation(256).astype("u1")
    shuffled = Image.fromarray(order[np.asarray(gray)], "P")
    shuffled.putpalette(np.repeat(np.argsort(order), 3).tolist())
    deep = Image.fromarray(np.asarray(gray).astype("u2") * 257)
    expected = convert(encoded(gray.convert("RGB"), "PNG"))
    for content in [*(encoded(image, "PNG") for image in (gray, shuffled, deep)),
                    magick(gray, "-depth", "16", "PGM:-"), magick(gray, "PAM:-"),
                    magick(gray, "-compress", "none", "PPM:-")]:
        assert np.array_equal(convert(content), expected)


def test_what_is_transparent_is_white():
    image = Image.new("RGBA", SIZE, (0, 0, 0, 0))
    image.paste((0, 0, 0, 255), (0, 0, 300, 448))
    indexed = Image.fromarray(np.asarray(image)[..., 3] // 255, "P")
    indexed.putpalette([0] * 6)
    keyed = Image.fromarray(9 - 9 * np.asarray(indexed))
    for content in [encoded(image, "PNG"), encoded(image.convert("LA"), "PNG"),
                    encoded(indexed, "PNG", transparency=0), encoded(keyed, "PNG", transparency=9),
                    encoded(indexed, "GIF", transparency=0, optimize=False),
                    encoded(image, "WEBP", lossless=True), magick(image, "PNG64:-"),
                    magick(image, "BMP:-"), magick(image, "PAM:-")]:
        frame = convert(content)
        assert (frame[:, :300] == 0).all() and (frame[:, 300:] == 255).all()
    assert np.array_equal(convert(encoded(Image.new("RGBA", SIZE, (0, 0, 0, 100)), "PNG")),
                          convert(Image.new("RGB", SIZE, (155, 155, 155))))


def test_a_gif_frame_keeps_its_place_on_the_canvas():
    frame = convert(magick(Image.new("RGB", (50, 40)), "-page", "600x448+100+200", "GIF:-"))
    assert (frame[200:240, 100:150] == 0).all() and (frame == 0).sum() == 50 * 40 * 3


STORED_AS = {1: None, 2: Image.FLIP_LEFT_RIGHT, 3: Image.ROTATE_180, 4: Image.FLIP_TOP_BOTTOM,
             5: Image.TRANSPOSE, 6: Image.ROTATE_90, 7: Image.TRANSVERSE, 8: Image.ROTATE_270}


def exif(orientation, order="<"):
    return (b"Exif\0\0" + (b"II" if order == "<" else b"MM")
            + struct.pack(order + "HIHHHIHHI", 42, 8, 1, 0x112, 3, 1, orientation, 0, 0))


def png_chunk(name, data):
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


@pytest.mark.parametrize("orientation", STORED_AS)
def test_every_orientation_comes_out_upright(orientation):
    upright = photo("astronaut.png", (250, 400))
    stored = upright if orientation == 1 else upright.transpose(STORED_AS[orientation])
    for fit in ("contain", "cover"):
        options = ["--dither", "stable", "--fit", fit]
        expected = convert(upright, *options, panel=SMALL)
        for kind, order in ("JPEG", "<"), ("JPEG", ">"), ("PNG", ">"), ("WEBP", "<"):
            content = encoded(stored, kind, exif=exif(orientation, order), quality=98)
            assert (convert(content, *options, panel=SMALL) != expected).mean() < .03


def test_a_png_may_give_its_orientation_last(epdctl, tmp_path):
    upright = photo("astronaut.png")
    plain = encoded(upright.transpose(Image.ROTATE_90), "PNG")
    content = plain[:-12] + png_chunk(b"eXIf", exif(6)[6:]) + plain[-12:]
    (tmp_path / "late.png").write_bytes(content)
    arguments = ["--panel", ACEP, "-o", tmp_path / "out.png"]
    epdctl("convert", tmp_path / "late.png", *arguments)
    assert np.array_equal(Image.open(tmp_path / "out.png"), convert(upright))
    piped = subprocess.run([EPDCTL, "convert", "-", *arguments], input=content, capture_output=True)
    assert piped.returncode == 1 and b"save it to a file" in piped.stderr


def test_broken_metadata_does_not_stop_the_picture():
    picture = photo("coffee.png")
    expected = convert(encoded(picture, "JPEG"))
    for options in [{"exif": exif(0)}, {"exif": exif(9)}, {"exif": exif(6)[:18]},
                    {"exif": b"Exif\0\0II*\0\xff\xff\xff\xff"}, {"icc_profile": b"junk" * 99},
                    {"icc_profile": (PROFILES / "default_cmyk.icc").read_bytes()},
                    {"icc_profile": (PROFILES / "sgray.icc").read_bytes()}]:
        assert np.array_equal(convert(encoded(picture, "JPEG", **options)), expected)


@pytest.mark.parametrize("kind, mode, profile", [
    ("JPEG", "RGB", "rommrgb"), ("PNG", "RGB", "a98"), ("WEBP", "RGB", "rommrgb"),
    ("JPEG", "CMYK", "default_cmyk"), ("PNG", "L", "sgray")])
def test_an_embedded_profile_is_applied(kind, mode, profile):
    path = PROFILES / f"{profile}.icc"
    picture = photo("coffee.png").convert(mode)
    if mode == "CMYK":
        picture = Image.merge(mode, [*picture.split()[:3], photo("camera.png").convert("L")])
    content = encoded(picture, kind, icc_profile=path.read_bytes())
    stored = Image.open(io.BytesIO(content))
    managed = ImageCms.profileToProfile(
        stored, str(path), ImageCms.createProfile("sRGB"), ImageCms.Intent.RELATIVE_COLORIMETRIC,
        "RGB", flags=0x2000)  # Black point compensation.
    assert difference(convert(content), convert(managed)) < .5
    assert difference(convert(content), convert(stored.convert("RGB"))) > 4


def test_srgb_and_nominal_colours_are_left_exactly_alone():
    picture = photo("coffee.png")
    content = encoded(picture, "PNG", icc_profile=(PROFILES / "srgb.icc").read_bytes())
    assert np.array_equal(convert(content), convert(picture))
    dots = np.array(NOMINAL, "u1")[np.random.default_rng(1).integers(7, size=SIZE[::-1])]
    content = encoded(Image.fromarray(dots), "PNG",
                      icc_profile=(PROFILES / "rommrgb.icc").read_bytes())
    assert np.array_equal(convert(content), dots)


@pytest.mark.parametrize("gamma, shown", [(45455, 128), (100000, 188)])
def test_a_png_may_state_its_gamma(gamma, shown):
    plain = encoded(Image.new("L", SIZE, 128), "PNG")
    content = plain[:33] + png_chunk(b"gAMA", struct.pack(">I", gamma)) + plain[33:]
    assert np.array_equal(convert(content), convert(Image.new("L", SIZE, shown)))


@pytest.mark.parametrize("content, words", [
    (b"\0\0\0\x18ftypisom\0\0\0\0", ["video", "ffmpeg"]),
    (b"%PDF-1.7\n", ["PDF", "pdftoppm -png -singlefile 'my picture'"]),
    (b"II*\0\x08\0\0\0", ["TIFF", "convert"]),
    (b"\xff\x0a\0\0", ["JPEG XL", "djxl"]),
    (b"<!DOCTYPE html><html><svg/>", ["HTML page"]),
    (b"BMW owners' list, January to March", ["not a PNG, JPEG"]),
    (b"", ["is empty"]),
], ids=lambda value: value[0] if isinstance(value, list) else "")
def test_other_formats_are_refused_by_name(content, words, refused):
    error = refused(content)
    assert all(word in error for word in words), error


def test_a_missing_file_or_a_folder_is_named(epdctl, tmp_path):
    for path, cause in (tmp_path / "none.png", "No such file"), (tmp_path, "Is a directory"):
        error = epdctl("convert", path, "--panel", ACEP, "-o", "-", status=1).stderr
        assert str(path) in error and cause in error


def jpeg_claiming(width, height, **options):
    content = encoded(Image.new("RGB", (16, 16)), "JPEG", **options)
    at = content.index(b"\xff\xc2" if options else b"\xff\xc0") + 5
    return content[:at] + struct.pack(">HH", height, width) + content[at + 4:]


def test_too_many_pixels_are_refused_from_the_header(refused):
    for header in [
        jpeg_claiming(20000, 20000),
        b"\x89PNG\r\n\x1a\n" + png_chunk(b"IHDR", struct.pack(">IIB4x", 20000, 20000, 1))
        + b"\0\0\0\1IDAT",
        b"GIF89a" + struct.pack("<HH3xc4xHHx", 20000, 20000, b",", 20000, 20000) + b"\2",
        b"BM" + struct.pack("<8xIIii", 54, 40, 20000, 20000),
        b"RIFF\0\0\0\1WEBPVP8X" + struct.pack("<I4xHxHx", 10, 19999, 19999),
        b"P4 20000 20000\n",
    ]:
        assert "20000x20000 is past the limit of 256 megapixels" in refused(header)


def little_memory():
    resource.setrlimit(resource.RLIMIT_AS, (64 << 20, 64 << 20))


@pytest.mark.parametrize("kind, mode, size", [
    ("JPEG", "RGB", (8000, 6000)), ("JPEG", "L", (16384, 12288)), ("PNG", "1", (8000, 6000)),
    ("BMP", "1", (8000, 6000)), ("GIF", "L", (6000, 4000))])
def test_a_large_picture_is_streamed(kind, mode, size, epdctl, tmp_path):
    image = Image.new(mode, size, "white")
    image.paste("black", (0, 0, size[0] // 2, size[1]))
    image.save(tmp_path / "large", kind)
    epdctl("convert", tmp_path / "large", "--panel", ACEP, "--fit", "cover",
           "-o", tmp_path / "out.png", preexec_fn=little_memory)
    frame = np.asarray(Image.open(tmp_path / "out.png"))
    assert (frame[:, :298] == 0).all() and (frame[:, 302:] == 255).all()


def test_what_cannot_be_streamed_is_refused_when_memory_is_short(refused):
    error = refused(jpeg_claiming(8000, 6000, progressive=True), preexec_fn=little_memory)
    assert "needs 153 MiB of memory because it is a progressive JPEG" in error
