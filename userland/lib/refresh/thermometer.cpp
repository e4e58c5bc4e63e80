// SPDX-License-Identifier: MIT
#include "refresh/thermometer.hpp"

#include <charconv>
#include <cmath>

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/text.hpp"

namespace epd {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view thermal_prefix = "thermal:";
constexpr std::string_view hwmon_prefix = "hwmon:";
constexpr std::size_t attribute_limit = 4096;

bool plausible(double celsius) {
    return celsius >= -55 && celsius <= 125;
}

std::optional<double> number_in(std::string_view text) {
    text = trim(text);
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const bool valid = error == std::errc{} && end == text.data() + text.size();
    return valid && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

/// Numbers in sysfs follow probe order, so a device is found by what it calls itself.
fs::path find_device(const fs::path& folder, const char* attribute, const std::string& name) {
    std::error_code error;
    for (const auto& entry : fs::directory_iterator(folder, error)) {
        const fs::path label = entry.path() / attribute;
        if (entry.path().filename() == name ||
            (fs::exists(label, error) && trim(read_file(label, attribute_limit)) == name)) {
            return entry.path();
        }
    }
    fail("{} has no sensor called {}", folder.string(), printable(name));
}

fs::path sensor_file(const Thermometer& thermometer, const fs::path& classes) {
    switch (thermometer.kind) {
    case Thermometer::Kind::ThermalZone:
        return find_device(classes / "thermal", "type", thermometer.name) / "temp";
    case Thermometer::Kind::Hwmon:
        return find_device(classes / "hwmon", "name", thermometer.name) / "temp1_input";
    default:
        return thermometer.name;
    }
}

}  // namespace

Thermometer parse_thermometer(const std::string& source, double offset) {
    using Kind = Thermometer::Kind;
    const std::string word = lower(source);
    if (word == "none" || word == "controller") {
        return {word == "none" ? Kind::None : Kind::Controller, {}, offset};
    }
    if (word.starts_with(thermal_prefix)) {
        return {Kind::ThermalZone, source.substr(thermal_prefix.size()), offset};
    }
    if (word.starts_with(hwmon_prefix)) {
        return {Kind::Hwmon, source.substr(hwmon_prefix.size()), offset};
    }
    if (source.starts_with('/')) {
        return {Kind::File, source, offset};
    }
    if (const auto celsius = number_in(source); celsius && plausible(*celsius)) {
        return {Kind::Fixed, {}, offset, *celsius};
    }
    fail(
        "\"{}\" is no temperature source; give -55 to 125 degrees Celsius, none, controller, "
        "thermal:TYPE, "
        "hwmon:NAME or an absolute path",
        printable(source));
}

std::string describe(const Thermometer& thermometer) {
    switch (thermometer.kind) {
    case Thermometer::Kind::Unset:
    case Thermometer::Kind::None:
        return "none";
    case Thermometer::Kind::Fixed:
        return "fixed";
    case Thermometer::Kind::Controller:
        return "controller";
    case Thermometer::Kind::ThermalZone:
        return formatted("{}{}", thermal_prefix, thermometer.name);
    case Thermometer::Kind::Hwmon:
        return formatted("{}{}", hwmon_prefix, thermometer.name);
    case Thermometer::Kind::File:
        break;
    }
    return thermometer.name;
}

Reading calibrate(const Thermometer& thermometer, double celsius) {
    if (!plausible(celsius)) {
        return {.error = formatted("the sensor reads {:g} C", celsius)};
    }
    return {.celsius = celsius + thermometer.offset};
}

Reading read_host_sensor(const Thermometer& thermometer, const fs::path& classes) {
    if (thermometer.absent()) {
        return {};
    }
    if (thermometer.kind == Thermometer::Kind::Fixed) {
        return calibrate(thermometer, thermometer.fixed);
    }
    try {
        const fs::path file = sensor_file(thermometer, classes);
        const auto millidegrees = number_in(read_file(file, attribute_limit));
        if (!millidegrees) {
            fail("{} does not hold a number", file.string());
        }
        return calibrate(thermometer, *millidegrees / 1000);
    } catch (const Error& error) {
        return {.error = error.what()};
    }
}

}  // namespace epd
