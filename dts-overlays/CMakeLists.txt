# SPDX-License-Identifier: MIT
# The firmware's look-up tables are made from the panel and board files.
find_program(DTC dtc REQUIRED)

set(data ${PROJECT_SOURCE_DIR}/userland/data)
file(GLOB panels CONFIGURE_DEPENDS ${data}/panels/*.toml)
file(GLOB boards CONFIGURE_DEPENDS ${data}/boards/*.toml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${panels} ${boards})

include(${PROJECT_SOURCE_DIR}/tools/cmake/data.cmake)

foreach(file IN LISTS panels)
  cmake_path(GET file STEM id)
  epd_data_number(${file} width)
  epd_data_number(${file} height)
  epd_data_list(${file} aliases)
  foreach(name IN LISTS id aliases)
    list(APPEND widths ${name}=${width})
    list(APPEND heights ${name}=${height})
  endforeach()
  list(TRANSFORM aliases APPEND =${id})
  list(APPEND ids ${aliases})
endforeach()

foreach(file IN LISTS boards)
  cmake_path(GET file STEM id)
  foreach(key speed dc reset busy)
    epd_data_number(${file} ${key})
  endforeach()
  epd_data_number(${file} power 0)
  if(power EQUAL 0)
    string(APPEND unpowered ${id}=0,)
  endif()
  foreach(key speed dc reset busy power)
    list(APPEND board_${key} ${id}=${${key}})
  endforeach()
endforeach()

foreach(table ids widths heights board_speed board_dc board_reset board_busy board_power)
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
