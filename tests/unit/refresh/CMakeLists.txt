# SPDX-License-Identifier: MIT
epd_unit_tests(refresh epd_control epd_emulator SHARDS 4)
# Unlike the test bodies, this one loops over pixels.
set_source_files_properties(station.cpp PROPERTIES COMPILE_OPTIONS -O1
                            SKIP_PRECOMPILE_HEADERS ON)
