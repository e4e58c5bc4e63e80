// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <type_traits>

namespace epd {

/// A shared library that is loaded when it is first needed, so that other work does not pay for it.
/// It is never unloaded.
class Library {
public:
    /// Fails with a message that says what `needs` it, and to install `package`.
    Library(const char* file, const std::string& package, const std::string& needs);

    /// Also finds the functions of the libraries that it uses.
    template <typename Function>
    Function* find(const char* name) const {
        return reinterpret_cast<Function*>(address_of(name));
    }

private:
    void* address_of(const char* name) const;

    const char* file_;
    void* handle_ = nullptr;
};

/// A member that is the function `name` of the Library `library`, which is declared before it.
#define EPD_IMPORT(name, ...) \
    std::add_pointer_t<__VA_ARGS__> name = library.find<__VA_ARGS__>(#name)

}  // namespace epd
