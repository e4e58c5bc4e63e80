# SPDX-License-Identifier: MIT
# build/python holds links to the package's files, and beside them one to the library.
set(package ${PROJECT_BINARY_DIR}/python/epd)
file(GLOB_RECURSE files RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/epd CONFIGURE_DEPENDS
     epd/*.py epd/*.ini epd/*.typed)
file(REMOVE_RECURSE ${package})
foreach(file IN LISTS files)
  cmake_path(GET file PARENT_PATH folder)
  file(MAKE_DIRECTORY ${package}/${folder})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/epd/${file} ${package}/${file} SYMBOLIC)
endforeach()
file(CREATE_LINK ${PROJECT_BINARY_DIR}/userland/lib/api/libepd.so.0 ${package}/libepd.so.0 SYMBOLIC)

# Debian's Python looks in the first under /usr. Under /usr/local it wants its version named.
set(folder lib/python3/dist-packages)
find_program(PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH)
if(PYTHON AND NOT CMAKE_INSTALL_PREFIX STREQUAL /usr)
  execute_process(COMMAND ${PYTHON} -c "import sys; print('%d.%d' % sys.version_info[:2], end='')"
                  OUTPUT_VARIABLE version)
  set(folder lib/python${version}/dist-packages)
endif()
install(DIRECTORY epd DESTINATION ${folder} PATTERN __pycache__ EXCLUDE)
