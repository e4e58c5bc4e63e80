# SPDX-License-Identifier: MIT
"""epd-sign --folder."""
import os

import pytest

from sign_rig import Sign, picture, png


@pytest.fixture
def album(tmp_path):
    (tmp_path / "album/sub").mkdir(parents=True)
    return tmp_path / "album"


def turns(album, count, *options):
    """Which pictures so many runs show."""
    known = [picture(number) for number in range(12)]
    return [known.index(Sign(album.with_name("panel"), "--folder", album, "--once", *options)
                        .ends().glass) for _ in range(count)]


def test_it_goes_in_order_remembers_its_place_and_notices_changes(album):
    for name, number in [("a9", 0), ("A10", 1), (os.fsdecode(b"b\xf6"), 2), ("sub/c", 3),
                         (".hidden", 4)]:
        (album / f"{name}.png").write_bytes(png(number))
    assert turns(album, 5) == [0, 1, 2, 3, 0]
    (album / "a9.png").unlink()
    (album / "a9b.png").write_bytes(png(5))
    assert turns(album, 2) == [5, 1]


def test_a_shuffle_shows_each_once_a_round(album):
    for number in range(12):
        (album / f"{number}.png").write_bytes(png(number))
    shown = turns(album, 24, "--shuffle")
    assert sorted(shown[:12]) == sorted(shown[12:]) == list(range(12))
    assert shown[:12] != shown[12:] and shown[11] != shown[12]


def test_bad_files_are_passed_over_and_named_once(album, tmp_path):
    (album / "1.png").write_bytes(png(9)[:99])
    os.mkfifo(album / "2.png")
    with Sign(tmp_path / "panel", "--folder", album, "--every", "0.1s") as sign:
        sign.await_log("holds no picture")
        for number in (3, 4):
            (album / ".new").write_bytes(png(number))
            (album / ".new").rename(album / "3.png")
            sign.await_glass(picture(number))
        sign.stop()
    assert sign.log.count("1.png") == 1 and sign.report["refreshes"] == 2


def test_a_missing_folder_and_a_damaged_notebook_are_said(album, tmp_path):
    panel = tmp_path / "panel"
    assert "No such file" in Sign(panel, "--folder", tmp_path / "gone", "--once").ends(1).log
    (album / "0.png").write_bytes(png(0))
    turns(album, 1)
    (notebook,) = panel.glob("sign-*.json")
    notebook.write_text("{")
    assert "starts afresh" in Sign(panel, "--folder", album, "--once").ends().log
