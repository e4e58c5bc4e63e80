// SPDX-License-Identifier: MIT
#pragma once

#include "emulator/archive.hpp"
#include "emulator/report.hpp"

namespace epd::emulator {

/// The bytes written with each command. Those that a write leaves out keep their value.
class RegisterFile {
public:
    bool has(std::uint8_t code) const { return values_.contains(code); }

    std::size_t size(std::uint8_t code) const { return has(code) ? values_.at(code).size() : 0; }

    std::uint8_t byte(std::uint8_t code, std::size_t index, std::uint8_t otherwise = 0) const {
        const auto found = values_.find(code);
        return found != values_.end() && index < found->second.size() ? found->second[index]
                                                                      : otherwise;
    }

    void write(std::uint8_t code, std::size_t index, std::uint8_t value) {
        Bytes& bytes = values_[code];
        bytes.resize(std::max(bytes.size(), index + 1));
        bytes[index] = value;
    }

    /// Drops what earlier, longer writes left.
    void cut(std::uint8_t code, std::size_t size) { values_[code].resize(size); }
    void forget(std::uint8_t code) { values_.erase(code); }
    void reset(Registers defaults) { values_ = std::move(defaults); }
    const Registers& all() const { return values_; }

    void keep(Archive& archive) {
        constexpr int codes = 256;
        constexpr std::size_t longest = 256;
        for (int code = 0; code < codes; ++code) {
            archive.sized(values_[code], longest);
        }
        std::erase_if(values_, [](const auto& entry) { return entry.second.empty(); });
    }

private:
    Registers values_;
};

}  // namespace epd::emulator
