# Builds libmaxclique with cargo, and installs it with its header and its pkg-config and CMake files.
cmake_minimum_required(VERSION 3.20)

get_filename_component(workspace "${CMAKE_CURRENT_SOURCE_DIR}/../.." ABSOLUTE)
file(STRINGS "${workspace}/Cargo.toml" version REGEX "^version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(maxclique VERSION ${version} LANGUAGES C)

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
find_program(CARGO cargo REQUIRED)

set(MAXCLIQUE_TARGET_DIR "${workspace}/target" CACHE PATH "Where cargo builds")
set(shared_name "libmaxclique${CMAKE_SHARED_LIBRARY_SUFFIX}")
if(APPLE)
  set(name_flag "-Wl,-install_name,@rpath/${shared_name}")
else()
  set(name_flag "-Wl,-soname,${shared_name}")
endif()
add_custom_target(libraries ALL
  COMMAND "${CARGO}" rustc --release --locked -p maxclique-c --target-dir "${MAXCLIQUE_TARGET_DIR}"
          -- "-Clink-arg=${name_flag}"
  WORKING_DIRECTORY "${workspace}"
  USES_TERMINAL VERBATIM)

# Both files find the rest from where they lie, so an installed tree can be moved.
file(RELATIVE_PATH pkgconfig_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/maxclique.pc.in maxclique.pc @ONLY)
configure_package_config_file(cmake/maxclique-config.cmake.in maxclique-config.cmake
  INSTALL_DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/maxclique"
  PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(maxclique-config-version.cmake COMPATIBILITY AnyNewerVersion)

install(FILES include/maxclique.h TYPE INCLUDE)
install(FILES "${MAXCLIQUE_TARGET_DIR}/release/libmaxclique.a" TYPE LIB)
install(PROGRAMS "${MAXCLIQUE_TARGET_DIR}/release/${shared_name}" TYPE LIB)
install(FILES "${PROJECT_BINARY_DIR}/maxclique.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(FILES "${PROJECT_BINARY_DIR}/maxclique-config.cmake" "${PROJECT_BINARY_DIR}/maxclique-config-version.cmake"
  DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/maxclique")
