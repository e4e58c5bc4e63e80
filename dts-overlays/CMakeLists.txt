# SPDX-License-Identifier: MIT
# The firmware's look-up tables are made from the panel and board files.
find_program(DTC dtc REQUIRED)

set(data ${PROJECT_SOURCE_DIR}/userland/data)
file(GLOB panels CONFIGURE_DEPENDS ${data}/panels/*.toml)
file(GLOB boards CONFIGURE_DEPENDS ${data}/boards/*.toml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${panels} ${boards})

# Sets KEY to the number that a data file gives it, or else to the default that follows.
function(read_number file key)
  file(READ ${file} text)
  if(text MATCHES "\n${key} *= *([0-9_]+)")
    string(REPLACE _ "" number ${CMAKE_MATCH_1})
  elseif(ARGC GREATER 2)
    set(number ${ARGV2})
  else()
    message(FATAL_ERROR "${file}: the overlay needs a line `${key} = NUMBER`")
  endif()
  set(${key} ${number} PARENT_SCOPE)
endfunction()

foreach(file IN LISTS panels)
  cmake_path(GET file STEM id)
  read_number(${file} width)
  read_number(${file} height)
  file(READ ${file} text)
  string(REGEX MATCH "\naliases *= *\\[[^]]*" names "${text}")
  string(REGEX MATCHALL "\"[A-Za-z0-9._-]+\"" names "${names}")
  string(REPLACE "\"" "" names "${names}")
  foreach(name IN LISTS id names)
    list(APPEND widths ${name}=${width})
    list(APPEND heights ${name}=${height})
  endforeach()
  list(TRANSFORM names APPEND =${id})
  list(APPEND aliases ${names})
endforeach()

foreach(file IN LISTS boards)
  cmake_path(GET file STEM id)
  foreach(key speed dc reset busy)
    read_number(${file} ${key})
  endforeach()
  read_number(${file} power 0)
  if(power EQUAL 0)
    string(APPEND unpowered ${id}=0,)
  endif()
  foreach(key speed dc reset busy power)
    list(APPEND board_${key} ${id}=${${key}})
  endforeach()
endforeach()

foreach(table aliases widths heights board_speed board_dc board_reset board_busy board_power)
  list(JOIN ${table} , ${table})
endforeach()

function(overlay name system spi_label cs_spidev)
  file(READ epd.dts.in text)
  string(CONFIGURE "${text}" text @ONLY)
  file(CONFIGURE OUTPUT ${name}.dts CONTENT "@text@" @ONLY)
  add_custom_command(OUTPUT ${name}.dtbo
                     DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/${name}.dts ${system}.dtsi
                     COMMAND ${DTC} -@ -H epapr -W no-unit_address_vs_reg -O dtb
                             -i ${CMAKE_CURRENT_SOURCE_DIR} -o ${name}.dtbo ${name}.dts VERBATIM)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.dtbo
          DESTINATION ${CMAKE_INSTALL_DATADIR}/epd/overlays)
endfunction()

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS epd.dts.in)
overlay(epd raspberry-pi-os spi0 [[, <&spidev>, "target-path{0=spi0/spidev@0,1=spi0/spidev@1}"]])
overlay(epd-mainline mainline spi "")
add_custom_target(overlays ALL DEPENDS epd.dtbo epd-mainline.dtbo)

install(DIRECTORY plain DESTINATION ${CMAKE_INSTALL_DATADIR}/epd/overlays)
