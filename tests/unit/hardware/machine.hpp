// SPDX-License-Identifier: MIT
#pragma once

#include <fstream>

#include "bus/roots.hpp"
#include "support/support.hpp"

namespace epd::test {

/// A scratch folder that stands for /sys and /dev.
struct Machine {
    ScratchFolder folder;
    Roots roots{folder / "sys", folder / "dev"};

    std::filesystem::path put(const std::string& name, const std::string& content = {}) const {
        const auto path = folder / name;
        std::filesystem::create_directories(path.parent_path());
        std::ofstream(path, std::ios::binary) << content;
        return path;
    }

    /// /dev/spidevNUMBER, on a controller of the device tree. Returns its own node, for put().
    std::string add_spi_device(const std::string& number, const std::string& controller) const {
        std::string node = "sys/firmware/devicetree/base/" + controller + "/spidev@" + number;
        put("dev/spidev" + number);
        const auto device = put("sys/bus/spi/devices/spi" + number + "/uevent").parent_path();
        std::filesystem::create_symlink(put(node + "/name").parent_path(), device / "of_node");
        return node;
    }
};

}  // namespace epd::test
