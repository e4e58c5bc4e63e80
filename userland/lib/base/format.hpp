// SPDX-License-Identifier: MIT
// fmt's formatting, behind one function. Its templates, made in every unit, would take a fifteenth
// of the build's time.
#pragma once

#ifdef EPD_CHECK_PATTERNS
#include <fmt/core.h>
#endif

#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>

namespace epd {

/// A number, a character, a flag or a borrowed text.
class Formattable {
public:
    Formattable(int number) : kind_(Kind::Signed), signed_(number) {}
    Formattable(long number) : kind_(Kind::Signed), signed_(number) {}
    Formattable(long long number) : kind_(Kind::Signed), signed_(number) {}
    Formattable(unsigned number) : kind_(Kind::Unsigned), unsigned_(number) {}
    Formattable(unsigned long number) : kind_(Kind::Unsigned), unsigned_(number) {}
    Formattable(unsigned long long number) : kind_(Kind::Unsigned), unsigned_(number) {}
    Formattable(float number) : kind_(Kind::Float), real_(number) {}
    Formattable(double number) : kind_(Kind::Double), real_(number) {}
    Formattable(char letter) : kind_(Kind::Letter), signed_(letter) {}
    Formattable(bool flag) : Formattable(flag ? "true" : "false") {}
    Formattable(const char* text);
    Formattable(std::string_view text);
    Formattable(const std::string& text);
    /// Any other pointer would become a flag.
    Formattable(const void*) = delete;

private:
    friend std::string formatted_from(std::string_view pattern,
                                      std::initializer_list<Formattable> values);

    enum class Kind { Signed, Unsigned, Float, Double, Letter, Text } kind_;
    union {
        long long signed_;
        unsigned long long unsigned_;
        double real_;
        std::string_view text_;
    };
};

/// For a pattern that is not a constant.
std::string formatted_from(std::string_view pattern, std::initializer_list<Formattable> values);

#ifdef EPD_CHECK_PATTERNS
/// Does not compile unless it fits values of those types.
template <typename... Values>
struct CheckedPattern : std::string_view {
    consteval CheckedPattern(const char* text) : std::string_view(text) {
        static_cast<void>(fmt::format_string<const Values&...>(text));
    }
};

template <typename... Values>
using Pattern = std::type_identity_t<CheckedPattern<Values...>>;
#else
template <typename... Values>
using Pattern = std::string_view;
#endif

/// As fmt::format().
template <typename... Values>
std::string formatted(Pattern<Values...> pattern, const Values&... values) {
    return formatted_from(pattern, {values...});
}

/// To standard output.
void print(std::string_view text);

}  // namespace epd
