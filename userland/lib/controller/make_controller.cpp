// SPDX-License-Identifier: MIT
#include "base/error.hpp"
#include "controller/solomon/ssd16xx.hpp"
#include "controller/ultrachip/colour.hpp"
#include "controller/ultrachip/uc81xx.hpp"

namespace epd {

std::unique_ptr<Controller> make_controller(const Panel& panel, Bus& bus, Clock& clock,
                                            const Timing& timing) {
    if (timing.spi_hz > panel.chip.max_write_hz) {
        fail("an SPI clock of {} Hz is too fast for the {}; use {} Hz at most", timing.spi_hz,
             panel.chip.name, panel.chip.max_write_hz);
    }
    switch (panel.chip.family) {
    case Family::Ssd16xx:
        return std::make_unique<Ssd16xx>(panel, bus, clock, timing);
    case Family::Uc81xx:
        return std::make_unique<Uc81xx>(panel, bus, clock, timing);
    case Family::Colour:
        break;
    }
    return std::make_unique<Colour>(panel, bus, clock, timing);
}

}  // namespace epd
