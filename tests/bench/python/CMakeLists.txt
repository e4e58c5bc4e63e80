# SPDX-License-Identifier: MIT
# libepd, with wires that lead nowhere. The first definition of open_hardware() is the one linked.
add_library(bench_epd SHARED EXCLUDE_FROM_ALL sink.cpp $<TARGET_OBJECTS:epd> $<TARGET_OBJECTS:epd_control>)
target_link_libraries(bench_epd PRIVATE epd_target)
target_link_options(bench_epd PRIVATE LINKER:--allow-multiple-definition)
