// SPDX-License-Identifier: MIT
#pragma once

#include <concepts>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "base/bulky.hpp"

namespace epd {

/// A JSON value to be written, free of nlohmann/json, which is slow to compile. Null at first.
class Json {
public:
    EPD_BULKY(Json);
    Json(const char* text);
    Json(std::string_view text);
    Json(const std::string& text);
    Json(bool flag);
    Json(double number);
    Json(std::int64_t number);

    template <std::integral Number>
    Json(Number number) : Json(static_cast<std::int64_t>(number)) {}

    template <typename Value>
    Json(const std::optional<Value>& value) : Json(value ? Json(*value) : Json()) {}

    template <typename Item>
    Json(const std::vector<Item>& items) : Json(List{}) {
        for (const Item& item : items) {
            append(item);
        }
    }

    /// Makes this an object, and adds the member if it is new. Members keep their order.
    Json& operator[](std::string_view key);

    /// Indented, with a final line feed. Bytes that are not UTF-8 are replaced.
    std::string text() const;

private:
    struct List {};
    using Keys = std::vector<std::string>;
    friend struct JsonLibrary;

    explicit Json(List list);
    void append(Json item);

    std::variant<std::monostate, bool, std::int64_t, double, std::string, List, Keys> value_;
    std::vector<Json> children_;
};

/// The texts, numbers and flags of a JSON object, as texts. A member of a member is "outer.inner".
using JsonFields = std::map<std::string, std::string>;

/// Fails, naming `origin`, unless the text is an object.
JsonFields read_json(std::string_view text, std::string_view origin);

}  // namespace epd
