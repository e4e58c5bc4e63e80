# SPDX-License-Identifier: MIT
"""waveshare_epd.epdconfig. The wires are epd's, so nothing here reaches them."""
from __future__ import annotations

import time
import warnings

from ... import PanelWarning

RST_PIN, DC_PIN, CS_PIN, BUSY_PIN, PWR_PIN, MOSI_PIN, SCLK_PIN = 17, 25, 8, 24, 18, 10, 11
EPD_CS_M_PIN, EPD_CS_S_PIN = CS_M_PIN, CS_S_PIN = 8, 7
_warned = False


def ignore_raw(*_: object, depth: int = 2, **__: object) -> None:
    """The program's own line is `depth` calls up."""
    global _warned
    if not _warned:
        _warned = True
        warnings.warn("raw commands and data, as from send_command, are ignored: epd drives the "
                      "panel itself", PanelWarning, stacklevel=depth)


def module_init(cleanup: bool = False) -> int:
    return 0


def module_exit(cleanup: bool = False) -> None:
    from .. import glass
    (glass.close_all if cleanup else glass.sleep_all)()


def delay_ms(delaytime: float) -> None:
    time.sleep(delaytime / 1000)


def digital_write(pin: int, value: int) -> None:
    pass


_busy = 0


def digital_read(pin: int) -> int:
    """It alternates, so that a wait for either level ends."""
    global _busy
    _busy ^= 1
    return _busy


def spi_writebyte(data: object) -> None:
    ignore_raw(depth=3)


spi_writebyte2 = DEV_SPI_write = DEV_SPI_nwrite = spi_writebyte


def DEV_SPI_read() -> int:
    return 0


class _Device:
    """Takes any call that a program makes on the SPI device or on a line."""

    value = 0

    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):
            raise AttributeError(name)
        return ignore_raw if name.startswith(("write", "xfer")) else lambda *_, **__: None


SPI, GPIO_RST_PIN, GPIO_DC_PIN, GPIO_PWR_PIN, GPIO_BUSY_PIN = (_Device() for _ in range(5))

_MEMBERS = """RST_PIN DC_PIN CS_PIN BUSY_PIN PWR_PIN MOSI_PIN SCLK_PIN module_init module_exit
    EPD_CS_M_PIN EPD_CS_S_PIN CS_M_PIN CS_S_PIN
    delay_ms digital_write digital_read spi_writebyte spi_writebyte2 DEV_SPI_write DEV_SPI_nwrite
    DEV_SPI_read SPI GPIO_RST_PIN GPIO_DC_PIN GPIO_PWR_PIN GPIO_BUSY_PIN""".split()


class RaspberryPi:
    def __init__(self) -> None:
        vars(self).update({name: globals()[name] for name in _MEMBERS})


JetsonNano = SunriseX3 = RaspberryPi
implementation = RaspberryPi()
__all__ = [*_MEMBERS, "RaspberryPi", "JetsonNano", "SunriseX3", "implementation"]
