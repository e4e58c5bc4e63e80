// SPDX-License-Identifier: MIT
#include "base/library.hpp"

#include <dlfcn.h>

#include "base/error.hpp"

namespace epd {

#ifdef EPD_STATIC

Library::Library(const char* file, const std::string& package, const std::string& needs)
    : file_(file) {
    fail("{} needs {}, which a static program cannot load; install the epd package and {}", needs,
         file, package);
}

void* Library::address_of(const char* /*name*/) const {
    return handle_;
}

#else

Library::Library(const char* file, const std::string& package, const std::string& needs)
    : file_(file), handle_(::dlopen(file, RTLD_LAZY | RTLD_LOCAL)) {
    if (handle_ == nullptr) {
        fail("{} needs a library that cannot be loaded ({}); install it with: sudo apt install {}",
             needs, ::dlerror(), package);
    }
}

void* Library::address_of(const char* name) const {
    void* address = ::dlsym(handle_, name);
    if (address == nullptr) {
        fail("{} is too old: it lacks {}", file_, name);
    }
    return address;
}

#endif

}  // namespace epd
