// SPDX-License-Identifier: MIT
#include "base/toml_table.hpp"

#include <algorithm>
#include <cmath>

#include "base/duration.hpp"
#include "base/error.hpp"
#include "base/items.hpp"
#include "base/text.hpp"
#include "base/toml_node.hpp"

namespace epd {

const std::string& TomlValue::key() const {
    return node_->key;
}

bool TomlValue::is_text() const {
    return std::holds_alternative<std::string>(node_->value);
}

bool TomlValue::is_list() const {
    return std::holds_alternative<TomlNode::List>(node_->value);
}

bool TomlValue::boolean() const {
    const auto* value = std::get_if<bool>(&node_->value);
    if (value == nullptr) {
        fail(formatted("{} must be true or false, without quotes", key()));
    }
    return *value;
}

std::int64_t TomlValue::integer(std::int64_t least, std::int64_t most) const {
    const auto* value = std::get_if<std::int64_t>(&node_->value);
    if (value == nullptr || *value < least || *value > most) {
        fail(formatted("{} must be a whole number from {} to {}{}", key(), least, most,
                       is_text() ? ", without quotes" : ""));
    }
    return *value;
}

double TomlValue::number(double least, double most) const {
    double value = NAN;
    if (const auto* whole = std::get_if<std::int64_t>(&node_->value)) {
        value = static_cast<double>(*whole);
    } else if (const auto* real = std::get_if<double>(&node_->value)) {
        value = *real;
    }
    if (std::isnan(value) || value < least || value > most) {
        fail(formatted("{} must be a number from {} to {}{}", key(), least, most,
                       is_text() ? ", without quotes" : ""));
    }
    return value;
}

Duration TomlValue::duration(Duration least, Duration most) const {
    std::optional<double> length;
    if (is_text()) {
        length = parse_duration(text());
    } else if (const auto* whole = std::get_if<std::int64_t>(&node_->value); whole && *whole == 0) {
        length = 0;
    }
    if (!length || std::isnan(*length)) {
        fail(formatted(R"({} must be a time in quotes with its unit, such as "20 ms", "1.5 s", )"
                       R"("3 min" or "24 h")",
                       key()));
    }
    if (*length < static_cast<double>(least.count()) ||
        *length > static_cast<double>(most.count())) {
        fail(formatted("{} must be from {} to {}", key(), spelt(least), spelt(most)));
    }
    return Duration(std::llround(*length));
}

std::string TomlValue::text() const {
    if (!is_text()) {
        fail(formatted("{} must be text in quotes", key()));
    }
    const auto& value = std::get<std::string>(node_->value);
    if (value.find('\0') != std::string::npos) {
        fail(formatted("{} must not hold a null character", key()));
    }
    return std::string(trim(value));
}

std::string TomlValue::word() const {
    if (const auto* flag = std::get_if<bool>(&node_->value)) {
        return *flag ? "true" : "false";
    }
    if (const auto* whole = std::get_if<std::int64_t>(&node_->value)) {
        return std::to_string(*whole);
    }
    const auto* real = std::get_if<double>(&node_->value);
    return real != nullptr ? formatted("{}", *real) : text();
}

std::size_t TomlValue::choice(const std::vector<std::string>& names) const {
    const std::string word = text();
    const auto found = std::ranges::find(names, lower(word), lower);
    if (found == names.end()) {
        fail(formatted("{} cannot be {}; {}", key(), quote(word), suggest(word, names)));
    }
    return found - names.begin();
}

std::vector<TomlValue> TomlValue::list() const {
    if (!is_list()) {
        fail(formatted("{} must be a list in [brackets]", key()));
    }
    std::vector<TomlValue> items;
    items.reserve(node_->children.size());
    for (const TomlNode& child : node_->children) {
        items.push_back(TomlValue({node_, &child}));
    }
    return items;
}

std::vector<TomlValue> TomlValue::one_or_list() const {
    return is_list() ? list() : std::vector{*this};
}

TomlTable TomlValue::table(const std::vector<std::string>& keys) const {
    if (!std::holds_alternative<TomlNode::Table>(node_->value)) {
        fail(formatted("{} must be a table", key()));
    }
    for (const TomlNode& child : node_->children) {
        if (!is_among(child.key, keys)) {
            TomlValue({node_, &child})
                .fail(formatted("unknown key {}{}; {}", quote(child.key),
                                key().empty() ? "" : " in " + key(), suggest(child.key, keys)));
        }
    }
    return TomlTable(*this);
}

const std::string& TomlValue::origin() const {
    return *node_->origin;
}

std::string TomlValue::place() const {
    return formatted("{}:{}", *node_->origin, node_->line);
}

void TomlValue::fail(std::string_view cause) const {
    epd::fail("{}: {}", place(), cause);
}

TomlTable TomlTable::parse(std::string_view bytes, std::string_view origin,
                           const std::vector<std::string>& keys) {
    return TomlValue(std::make_shared<const TomlNode>(parse_toml(bytes, origin))).table(keys);
}

std::optional<TomlValue> TomlTable::find(std::string_view key) const {
    const TomlNode* found = find_by(self_.node_->children, &TomlNode::key, key);
    if (found == nullptr) {
        return std::nullopt;
    }
    return TomlValue({self_.node_, found});
}

TomlValue TomlTable::at(std::string_view key) const {
    auto value = find(key);
    if (!value) {
        fail(formatted("the key {} is missing{}", key,
                       self_.key().empty() ? "" : " from " + self_.key()));
    }
    return *std::move(value);
}

TomlTable TomlTable::over(const TomlTable& base, const std::vector<std::string>& dropped,
                          const std::vector<std::string>& merged) const {
    const auto inherit = [](TomlNode& table, const TomlNode& child) {
        if (TomlNode* own = find_by(table.children, &TomlNode::key, child.key)) {
            return own;
        }
        table.children.push_back(child);
        return static_cast<TomlNode*>(nullptr);
    };
    auto sum = std::make_shared<TomlNode>(*self_.node_);
    for (const TomlNode& child : base.self_.node_->children) {
        TomlNode* own = !is_among(child.key, dropped) ? inherit(*sum, child) : nullptr;
        if (own != nullptr && is_among(child.key, merged) &&
            std::holds_alternative<TomlNode::Table>(own->value)) {
            for (const TomlNode& inner : child.children) {
                inherit(*own, inner);
            }
        }
    }
    return TomlTable(TomlValue(std::move(sum)));
}

void TomlTable::require_format(int version) const {
    if (!find("format")) {
        fail(formatted("the key format is missing; start the file with 'format = {}'", version));
    }
    check_format(version);
}

void TomlTable::check_format(int version) const {
    const auto format = find("format");
    if (const auto given = format ? format->integer(1, 1000) : version; given != version) {
        format->fail(
            formatted("this is format {}, but only {} is known; update epd", given, version));
    }
}

}  // namespace epd
