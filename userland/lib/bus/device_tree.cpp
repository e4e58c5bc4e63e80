// SPDX-License-Identifier: MIT
#include "bus/device_tree.hpp"

#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "base/chip_set.hpp"
#include "base/error.hpp"
#include "base/file.hpp"

namespace epd {
namespace {

namespace fs = std::filesystem;

using Cells = std::vector<std::uint32_t>;

constexpr std::size_t max_property_bytes = 4096;
constexpr std::uint32_t allwinner_bank_size = 32;

std::string property(const fs::path& path) {
    return is_present(path) ? read_file(path, max_property_bytes) : "";
}

/// The first of a property's strings.
std::string text_in(const fs::path& path) {
    const std::string bytes = property(path);
    return bytes.substr(0, bytes.find('\0'));
}

Cells cells_of(const fs::path& path) {
    const std::string bytes = property(path);
    Cells cells(bytes.size() / 4);
    for (std::size_t i = 0; i < cells.size() * 4; ++i) {
        cells[i / 4] = cells[i / 4] << 8 | static_cast<std::uint8_t>(bytes[i]);
    }
    return cells;
}

std::optional<std::uint32_t> number_in(const fs::path& path) {
    const Cells cells = cells_of(path);
    return cells.empty() ? std::nullopt : std::optional(cells.front());
}

/// The sysfs folder of the device on `bus` that the first of a property's `cells` points to.
fs::path device_of(const fs::path& path, const Cells& cells, const fs::path& bus,
                   std::string_view prefix, std::string_view what) {
    if (cells.empty()) {
        fail(
            "the device tree lacks {}; give the overlay a built-in board=NAME, or dc=, reset= and "
            "busy=",
            path.string());
    }
    std::vector<fs::path> found;
    for (const fs::path& device : entries_of(bus / "devices", prefix)) {
        if (number_in(device / "of_node/phandle") == cells.front()) {
            found.push_back(device);
        }
    }
    if (found.empty()) {
        fail(
            "there is no {} for {}; check that its controller is enabled in the device tree and "
            "has a driver, and that no other overlay takes its place (see `dmesg`)",
            what, path.string());
    }
    if (found.size() > 1) {
        fail("{} leads to more than one {}; give the wiring in the settings instead", path.string(),
             what);
    }
    return found.front();
}

/// The flags cell is not read: the levels that mean something are the panel's to say.
Pin pin_of(const fs::path& path, const Cells& cells, const Roots& roots) {
    const fs::path chip = device_of(path, cells, roots.sys / "bus/gpio", "gpiochip", "GPIO chip");
    const std::string node = roots.dev / chip.filename();
    if (cells.size() == 3) {
        return {node, std::to_string(cells[1])};
    }
    if (cells.size() == 4 && text_in(chip / "of_node/compatible").starts_with("allwinner,")) {
        return {node, std::to_string(cells[1] * allwinner_bank_size + cells[2])};
    }
    fail("{} is not a chip, an offset and flags; give the wiring in the settings instead",
         path.string());
}

Pin pin_of(const fs::path& path, const Roots& roots) {
    return pin_of(path, cells_of(path), roots);
}

/// Of three cells each.
std::vector<Pin> pins_of(const fs::path& path, const Roots& roots) {
    constexpr std::size_t length = 3;
    const Cells cells = cells_of(path);
    if (cells.size() % length != 0 || cells.size() > length * most_chips) {
        fail(
            "{} is not up to {} lines, each a chip, an offset and flags; give the wiring in the "
            "settings instead",
            path.string(), most_chips);
    }
    std::vector<Pin> pins;
    for (auto next = cells.begin(); next != cells.end(); next += length) {
        pins.push_back(pin_of(path, {next, next + length}, roots));
    }
    return pins;
}

/// The sysfs folder of the SPI device behind a node, whatever that node is called.
fs::path spi_device_of(const fs::path& spidev, const Roots& roots) {
    std::error_code unknown;
    if (struct stat status{}; ::stat(spidev.c_str(), &status) == 0 && S_ISCHR(status.st_mode)) {
        const auto number = formatted("{}:{}", major(status.st_rdev), minor(status.st_rdev));
        fs::path device = fs::canonical(roots.sys / "dev/char" / number / "device", unknown);
        if (!unknown) {
            return device;
        }
    }
    constexpr std::string_view prefix = "spidev";
    const std::string name = fs::weakly_canonical(spidev, unknown).filename();
    return roots.sys / "bus/spi/devices" /
           (name.starts_with(prefix) ? "spi" + name.substr(prefix.size()) : name);
}

/// The tree's node for an SPI device's controller, or empty.
fs::path controller_of(const fs::path& device) {
    std::error_code no_tree;
    return fs::canonical(device / "of_node", no_tree).parent_path();
}

}  // namespace

std::optional<Wiring> wiring_from_tree(const fs::path& of_node, const Roots& roots) {
    if (!is_present(of_node / "epd,spi") && !is_present(of_node / "dc-gpios")) {
        return std::nullopt;
    }
    constexpr std::string_view prefix = "spi";
    const fs::path spi = device_of(of_node / "epd,spi", cells_of(of_node / "epd,spi"),
                                   roots.sys / "bus/spi", prefix, "SPI device");

    Wiring wiring;
    wiring.spi = roots.dev / ("spidev" + spi.filename().string().substr(prefix.size()));
    wiring.spi_hz = number_in(spi / "of_node/spi-max-frequency").value_or(wiring.spi_hz);
    wiring.can_read = is_present(spi / "of_node/spi-3wire");
    // An IT8951, the one chip that is given a VCOM, has no D/C.
    if (is_present(of_node / "dc-gpios") || vcom_from_tree(of_node).empty()) {
        wiring.dc = {pin_of(of_node / "dc-gpios", roots)};
    }
    wiring.reset = {pin_of(of_node / "reset-gpios", roots)};
    wiring.busy = {pin_of(of_node / "busy-gpios", roots)};
    wiring.chip_selects = pins_of(of_node / "select-gpios", roots);
    // An overlay parameter can empty a property, but not always remove it.
    if (number_in(of_node / "power-gpios").value_or(0) != 0) {
        wiring.power = pin_of(of_node / "power-gpios", roots);
    }
    if (const auto pulse = number_in(of_node / "epd,reset-pulse-us")) {
        wiring.reset_pulse = Duration(*pulse);
    }
    return wiring;
}

std::string vcom_from_tree(const fs::path& of_node) {
    return text_in(of_node / "epd,vcom");
}

bool is_flash(const fs::path& spidev, const Roots& roots) {
    const fs::path device = spi_device_of(spidev, roots);
    const std::string compatible = property(device / "of_node/compatible");
    for (const char* kind : {"spi-nor", "spi-nand", "flash", "m25p", "at25", "w25"}) {
        if (compatible.find(kind) != std::string::npos) {
            return true;
        }
    }
    if (is_present(device / "of_node/partitions")) {
        return true;
    }
    // A Raspberry Pi 5 gives its boot flash to spidev, and only the alias tells.
    const fs::path tree = roots.sys / "firmware/devicetree/base";
    const fs::path boot_bus = text_in(tree / "aliases/spi10");
    std::error_code absent;
    return property(tree / "compatible").find("brcm,bcm2712") != std::string::npos &&
           (device.filename().string().starts_with("spi10.") ||
            (!boot_bus.empty() &&
             fs::equivalent(controller_of(device), tree / boot_bus.relative_path(), absent)));
}

std::optional<unsigned> abandoned_chip_select(const fs::path& spidev, const Roots& roots) {
    const fs::path device = spi_device_of(spidev, roots);
    const fs::path controller = controller_of(device);
    if (controller.empty() || !is_present(controller / "cs-gpios") ||
        !property(controller / "cs-gpios").empty()) {
        return std::nullopt;
    }
    if (device.filename() == "spi0.0") {
        return 8;
    }
    return device.filename() == "spi0.1" ? std::optional(7U) : std::nullopt;
}

std::vector<TreeDisplay> displays_in_tree(const Roots& roots) {
    std::vector<TreeDisplay> displays;
    for (const fs::path& device : entries_of(roots.sys / "bus/platform/devices")) {
        const fs::path node = device / "of_node";
        if (text_in(node / "compatible") == "epd,framebuffer") {
            const auto side = [&](const char* name) {
                return static_cast<int>(number_in(node / name).value_or(0));
            };
            displays.push_back({device, text_in(node / "epd,panel"), text_in(node / "epd,board"),
                                Size{side("epd,width"), side("epd,height")}});
        }
    }
    return displays;
}

}  // namespace epd
