include(dependencies.cmake)
# Header-only, and in no installed header: users of the library need none of them.
find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)
find_path(TOML_INCLUDE_DIR toml++/toml.h REQUIRED)
# No installed header leads to the code that uses it.
find_package(pugixml REQUIRED)

# Definition files, mission files, scripts and styles are compiled in: `#include "missions/x.txt.inc"` is a string literal.
file(GLOB_RECURSE embedded CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} missions/*.txt missions/*.toml
     dictionary/*.rb dictionary/*.py pass/*.css)
foreach(name ${embedded})
  file(READ ${name} content)
  file(CONFIGURE OUTPUT embedded/${name}.inc CONTENT "R\"embedded(@content@)embedded\"\n" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${name})
endforeach()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(groundpipe STATIC ${sources})
add_library(groundpipe::groundpipe ALIAS groundpipe)
target_compile_features(groundpipe PUBLIC cxx_std_20)
set_source_files_properties(cli/tool.cpp PROPERTIES COMPILE_DEFINITIONS GROUNDPIPE_VERSION="${PROJECT_VERSION}")
set_source_files_properties(base/toml_file.cpp PROPERTIES COMPILE_DEFINITIONS TOML_IMPLEMENTATION)
# These run once or seldom, so what they cost is their size: in memory, and in the time to start.
file(GLOB seldom_run base/toml_file.cpp cli/*.cpp link/*.cpp missions/*.cpp framing/kinds.cpp framing/options.cpp
     framing/cosmos/script.cpp framing/cosmos/questions.cpp framing/cosmos/chain.cpp dictionary/additions.cpp
     dictionary/built_in.cpp dictionary/describe.cpp dictionary/locations.cpp dictionary/plugin.cpp dictionary/ruby*.cpp
     cli/run/auto/*.cpp pass/auto/*.cpp pass/report/*.cpp)
list(FILTER seldom_run EXCLUDE REGEX "/(downlink|streams)[.]cpp$")
set_source_files_properties(${seldom_run} PROPERTIES COMPILE_OPTIONS -Os)
target_include_directories(groundpipe
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/groundpipe>
  PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded)
target_include_directories(groundpipe SYSTEM PRIVATE ${TOML_INCLUDE_DIR})
target_link_libraries(groundpipe
  PUBLIC fmt::fmt
  PRIVATE OpenSSL::Crypto Threads::Threads $<BUILD_INTERFACE:spdlog::spdlog_header_only> simdjson::simdjson $<BUILD_INTERFACE:CLI11::CLI11>
          ZLIB::ZLIB groundpipe::serialport groundpipe::fec groundpipe::csv $<BUILD_INTERFACE:pugixml::pugixml>)

install(TARGETS groundpipe EXPORT groundpipe)
# An installed header is a promise to keep what it declares, so each is listed.
file(STRINGS installed-headers.txt headers)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS installed-headers.txt)
foreach(header ${headers})
  get_filename_component(folder ${header} DIRECTORY)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/groundpipe/${folder})
endforeach()
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/groundpipe)
install(EXPORT groundpipe NAMESPACE groundpipe:: FILE targets.cmake DESTINATION ${package_dir})
include(CMakePackageConfigHelpers)
write_basic_package_version_file(groundpipe-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES groundpipe-config.cmake dependencies.cmake ${CMAKE_CURRENT_BINARY_DIR}/groundpipe-config-version.cmake
        DESTINATION ${package_dir})
