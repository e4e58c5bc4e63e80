// SPDX-License-Identifier: MIT
#include "base/format.hpp"

#include <fmt/args.h>
#include <fmt/core.h>

namespace epd {

Formattable::Formattable(const char* text) : Formattable(std::string_view(text)) {}
Formattable::Formattable(std::string_view text) : kind_(Kind::Text), text_(text) {}
Formattable::Formattable(const std::string& text) : Formattable(std::string_view(text)) {}

std::string formatted_from(std::string_view pattern, std::initializer_list<Formattable> values) {
    using Kind = Formattable::Kind;
    fmt::dynamic_format_arg_store<fmt::format_context> store;
    for (const Formattable& value : values) {
        switch (value.kind_) {
        case Kind::Signed:
            store.push_back(value.signed_);
            break;
        case Kind::Unsigned:
            store.push_back(value.unsigned_);
            break;
        case Kind::Float:
            store.push_back(static_cast<float>(value.real_));
            break;
        case Kind::Double:
            store.push_back(value.real_);
            break;
        case Kind::Letter:
            store.push_back(static_cast<char>(value.signed_));
            break;
        case Kind::Text:
            store.push_back(value.text_);
            break;
        }
    }
    return fmt::vformat(pattern, store);
}

void print(std::string_view text) {
    fmt::vprint("{}", fmt::make_format_args(text));
}

}  // namespace epd
