// SPDX-License-Identifier: MIT
#include "base/error.hpp"
#include "controller/it8951/it8951.hpp"
#include "controller/solomon/ssd1608.hpp"
#include "controller/solomon/ssd16xx.hpp"
#include "controller/ultrachip/colour.hpp"
#include "controller/ultrachip/il91874.hpp"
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
        if (panel.chip.forerunner) {
            return std::make_unique<Ssd1608>(panel, bus, clock, timing);
        }
        return std::make_unique<Ssd16xx>(panel, bus, clock, timing);
    case Family::Uc81xx:
        if (panel.chip.windows == Windows::Headed) {
            return std::make_unique<Il91874>(panel, bus, clock, timing);
        }
        return std::make_unique<Uc81xx>(panel, bus, clock, timing);
    case Family::It8951:
        return std::make_unique<It8951>(panel, bus, clock, timing);
    case Family::Colour:
        break;
    }
    return std::make_unique<Colour>(panel, bus, clock, timing);
}

}  // namespace epd
