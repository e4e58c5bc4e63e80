// SPDX-License-Identifier: MIT
#include "base/json.hpp"

#include <nlohmann/json.hpp>

#include "base/error.hpp"
#include "base/ranges.hpp"

namespace epd {

struct JsonLibrary {
    using Value = nlohmann::ordered_json;

    static Value convert(const Json& json) {
        if (const auto* keys = std::get_if<Json::Keys>(&json.value_)) {
            Value object = Value::object();
            for (std::size_t i = 0; i < keys->size(); ++i) {
                object[(*keys)[i]] = convert(json.children_[i]);
            }
            return object;
        }
        if (std::holds_alternative<Json::List>(json.value_)) {
            Value list = Value::array();
            for (const Json& item : json.children_) {
                list.push_back(convert(item));
            }
            return list;
        }
        if (const auto* text = std::get_if<std::string>(&json.value_)) {
            return *text;
        }
        if (const auto* whole = std::get_if<std::int64_t>(&json.value_)) {
            return *whole;
        }
        if (const auto* number = std::get_if<double>(&json.value_)) {
            return *number;
        }
        const auto* flag = std::get_if<bool>(&json.value_);
        return flag != nullptr ? Value(*flag) : Value();
    }
};

JsonFields read_json(std::string_view text, std::string_view origin) {
    const auto object = JsonLibrary::Value::parse(text.begin(), text.end(), nullptr, false);
    if (!object.is_object()) {
        fail("{} is not a JSON object", origin);
    }
    JsonFields fields;
    const auto keep = [&fields](const std::string& key, const JsonLibrary::Value& value) {
        if (value.is_primitive() && !value.is_null()) {
            fields[key] = value.is_string() ? value.get_ref<const std::string&>() : value.dump();
        }
    };
    for (auto outer = object.begin(); outer != object.end(); ++outer) {
        keep(outer.key(), *outer);
        for (auto inner = outer->begin(); outer->is_object() && inner != outer->end(); ++inner) {
            keep(outer.key() + '.' + inner.key(), *inner);
        }
    }
    return fields;
}

EPD_DEFINE_BULKY(Json);
Json::Json(const char* text) : Json(std::string_view(text)) {}
Json::Json(std::string_view text) : value_(std::string(text)) {}
Json::Json(const std::string& text) : Json(std::string_view(text)) {}
Json::Json(bool flag) : value_(flag) {}
Json::Json(double number) : value_(number) {}
Json::Json(std::int64_t number) : value_(number) {}
Json::Json(List list) : value_(list) {}

void Json::append(Json item) {
    children_.push_back(std::move(item));
}

Json& Json::operator[](std::string_view key) {
    if (!std::holds_alternative<Keys>(value_)) {
        value_ = Keys{};
        children_.clear();
    }
    Keys& keys = std::get<Keys>(value_);
    if (const auto found = ranges::find(keys, key); found != keys.end()) {
        return children_[found - keys.begin()];
    }
    keys.emplace_back(key);
    return children_.emplace_back();
}

std::string Json::text() const {
    return JsonLibrary::convert(*this).dump(2, ' ', false,
                                            JsonLibrary::Value::error_handler_t::replace) +
           '\n';
}

}  // namespace epd
