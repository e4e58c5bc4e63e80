// SPDX-License-Identifier: MIT
#include "epdctl/system.hpp"

#include <elf.h>
#include <sys/utsname.h>

#include <array>
#include <fstream>

#include "base/error.hpp"
#include "base/text.hpp"

namespace epd {
namespace {

utsname kernel() {
    utsname names{};
    ::uname(&names);
    return names;
}

/// The system's shell tells, since this program may be a static one of another kind.
bool is_32_bit_system() {
    std::array<char, EI_NIDENT> header{};
    std::ifstream("/bin/sh", std::ios::binary).read(header.data(), header.size());
    return header[EI_CLASS] == ELFCLASS32;
}

std::string machine_model() {
    std::string model = "no device tree";
    std::ifstream file("/sys/firmware/devicetree/base/model");
    std::getline(file, model, '\0');
    return model;
}

std::string system_name() {
    constexpr std::string_view key = "PRETTY_NAME=";
    std::ifstream release("/etc/os-release");
    for (std::string line; std::getline(release, line);) {
        if (line.starts_with(key)) {
            std::erase(line, '"');
            return line.substr(key.size());
        }
    }
    return "unknown";
}

}  // namespace

bool is_32_bit_system_on_64_bit_kernel() {
    return std::string_view(kernel().machine).ends_with("64") && is_32_bit_system();
}

std::string describe_system() {
    const utsname names = kernel();
    return formatted("machine      {}\nsystem       {}, {} bits\nkernel       {} {}\n",
                     printable(machine_model()), printable(system_name()),
                     is_32_bit_system() ? 32 : 64, names.release, names.machine);
}

}  // namespace epd
