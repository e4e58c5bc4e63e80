# SPDX-License-Identifier: MIT
# What the guest tests run inside the guest.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

add_executable(guest-client client.cpp)
epd_flavour(guest-client cold)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libdrm REQUIRED IMPORTED_TARGET libdrm)
target_link_libraries(guest-client PRIVATE epd::epd epd_framebuffer PkgConfig::libdrm)

add_executable(guest-ioctls ioctls.c)
target_include_directories(guest-ioctls PRIVATE ${PROJECT_SOURCE_DIR}/kernel)
target_compile_definitions(guest-ioctls PRIVATE _GNU_SOURCE)

foreach(language IN ITEMS c cpp)
  add_executable(badge-${language} ../../boot/outside/badge.${language})
  target_link_libraries(badge-${language} PRIVATE epd::epd)
endforeach()
