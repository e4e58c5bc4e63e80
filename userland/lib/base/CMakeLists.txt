# SPDX-License-Identifier: MIT
find_package(nlohmann_json REQUIRED)
epd_layer(base APART toml_node.cpp toml_table.cpp)
target_link_libraries(epd_base PUBLIC ${epd_fmt} PRIVATE nlohmann_json::nlohmann_json)
target_include_directories(epd_base PUBLIC ${PROJECT_SOURCE_DIR}/userland/include
                           ${PROJECT_SOURCE_DIR}/userland/lib ${PROJECT_SOURCE_DIR}/userland)
target_compile_definitions(epd_base PUBLIC _FILE_OFFSET_BITS=64 EPD_VERSION="${PROJECT_VERSION}")
target_compile_definitions(epd_base PUBLIC $<$<BOOL:${EPD_WERROR}>:EPD_CHECK_PATTERNS>)
target_compile_definitions(epd_base PRIVATE $<$<BOOL:${EPD_STATIC}>:EPD_STATIC>)

# Used as headers only, so that toml_node.cpp can configure it.
find_path(TOMLPLUSPLUS_INCLUDE_DIR toml++/toml.h REQUIRED)
target_include_directories(epd_base SYSTEM PRIVATE ${TOMLPLUSPLUS_INCLUDE_DIR})
