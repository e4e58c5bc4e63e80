# SPDX-License-Identifier: MIT
# What the build needs of the files in userland/data/. Tests check it against the real reader.

# Sets KEY to the number that a file or its base gives it, or else to the default that follows.
# Of a list it takes the first.
function(epd_data_number file key)
  file(READ ${file} text)
  if(text MATCHES "\n${key} *= *\\[?([0-9_]+)")
    string(REPLACE _ "" ${key} ${CMAKE_MATCH_1})
  elseif(text MATCHES "\nbase *= *\"([^\"]+)\"")
    cmake_path(REPLACE_FILENAME file ${CMAKE_MATCH_1}.toml)
    epd_data_number(${file} ${key} ${ARGN})
  elseif(ARGC GREATER 2)
    set(${key} ${ARGV2})
  else()
    message(FATAL_ERROR "${file}: the overlay needs a line `${key} = NUMBER`")
  endif()
  set(${key} ${${key}} PARENT_SCOPE)
endfunction()

# Sets KEY to the names or numbers in the file's own list of that name.
function(epd_data_list file key)
  file(READ ${file} text)
  set(items "")
  if(text MATCHES "\n${key} *= *\\[([^]]*)")
    string(REGEX MATCHALL "[A-Za-z0-9._-]+" items "${CMAKE_MATCH_1}")
  endif()
  set(${key} "${items}" PARENT_SCOPE)
endfunction()
