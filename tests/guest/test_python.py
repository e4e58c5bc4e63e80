# SPDX-License-Identifier: MIT
"""A vendor's program, unchanged, on a real kernel."""
from PIL import Image

from guest.host import BUILD
from rig import pattern

SCRIPT = b"""
import sys
from PIL import Image
from waveshare_epd import epd2in9_V2, epd2in7_V2
try:
    if sys.argv[2:]:
        epd2in7_V2.EPD().init()
except Exception as error:
    print(error)
panel = epd2in9_V2.EPD()
panel.init()
panel.display_Base(panel.getbuffer(Image.new("1", (panel.width, panel.height), 255)))
panel.display_Partial(panel.getbuffer(Image.open(sys.argv[1])))
panel.sleep()
"""
RUN = f"env PYTHONPATH={BUILD}/python PYTHONDONTWRITEBYTECODE=1 python3 -m epd.run"


def test_it_runs_through_a_turned_display_as_a_member_of_the_group(rig):
    rig.load(rotation=90)
    rig.check("chgrp 700 /dev/epd0 /dev/fb0; chmod g+rw /dev/fb0; chmod g+r /dev/epd0")
    rig.start_daemon(runner="setpriv --regid 700 --clear-groups")
    picture = pattern((296, 128), 1)
    said = rig.check(f"setpriv --reuid 701 --regid 701 --groups 700 {RUN} "
                     f"{rig.put(SCRIPT, '.py')} {rig.put(picture, '.png')} wrong", 300)
    assert "but the panel here is waveshare-2in9-v2" in said
    rig.assert_glass(picture.transpose(Image.ROTATE_90))
    assert rig.daemon.status()["refreshes"]["partial"] == 1


def test_it_runs_without_a_daemon(rig):
    picture = pattern((128, 296), 1)
    rig.check(f"{RUN} {rig.put(SCRIPT, '.py')} {rig.put(picture, '.png')}", 300)
    rig.assert_glass(picture)
    assert rig.panel.status()["asleep"]
