# SPDX-License-Identifier: MIT
include(CMakePackageConfigHelpers)

install(TARGETS epdctl)
if(TARGET epd-sign)
  install(TARGETS epd-sign)
endif()

install(TARGETS epd EXPORT epd)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/userland/include/epd TYPE INCLUDE)
install(FILES ${PROJECT_SOURCE_DIR}/kernel/uapi/epdfb.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/epd)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/epd)
install(EXPORT epd NAMESPACE epd:: FILE epd-config.cmake DESTINATION ${package})
write_basic_package_version_file(epd-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/epd-config-version.cmake DESTINATION ${package})

file(RELATIVE_PATH lib_to_include ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(epd.pc.in epd.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/epd.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(module src/epd-${PROJECT_VERSION})
configure_file(dkms.conf.in dkms.conf @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/dkms.conf DESTINATION ${module})
install(PROGRAMS build-module check-system DESTINATION ${module})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/kernel/ DESTINATION ${module}
        FILES_MATCHING REGEX "/([^/.]+\\.[ch]|Kbuild|Makefile)$")

install(PROGRAMS copy-overlays DESTINATION ${CMAKE_INSTALL_DATADIR}/epd)
install(FILES epdctl.1 epd-sign.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES epdd.8 DESTINATION ${CMAKE_INSTALL_MANDIR}/man8)
install(FILES epdctl.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME epdctl)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/Documentation/ TYPE DOC)

# All that a display needs to come up by itself.
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME daemon)
install(TARGETS epdd)
# systemd and udev look in lib, whatever the folder for libraries is called.
foreach(name epd epd-sign)
  install(FILES ${name}.sysusers DESTINATION lib/sysusers.d RENAME ${name}.conf)
  install(FILES ${name}.tmpfiles DESTINATION lib/tmpfiles.d RENAME ${name}.conf)
endforeach()
# The units and the rules hold a full path, and `cmake --install --prefix` may change that.
install(CODE "
  cmake_path(APPEND CMAKE_INSTALL_PREFIX \"${CMAKE_INSTALL_BINDIR}\" OUTPUT_VARIABLE bindir)
  foreach(file epdd@.service epd-sign.service 72-epd.rules)
    configure_file(\"${CMAKE_CURRENT_SOURCE_DIR}/\${file}.in\"
                   \"${CMAKE_CURRENT_BINARY_DIR}/\${file}\" @ONLY)
  endforeach()")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/72-epd.rules DESTINATION lib/udev/rules.d)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/epdd@.service ${CMAKE_CURRENT_BINARY_DIR}/epd-sign.service
        DESTINATION lib/systemd/system)
