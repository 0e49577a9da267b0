cmake_minimum_required(VERSION 3.22)
project(groundpipe VERSION 0.2.0 LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")

option(GROUNDPIPE_WERROR "Treat warnings as errors" OFF)
option(GROUNDPIPE_TESTS "Configure the tests" OFF)
option(GROUNDPIPE_SANITIZE "Build with ASan, UBSan and, under Clang, the fuzz targets" OFF)

include(GNUInstallDirs)

# No fused multiply-add: a polynomial must give the same bytes on every machine.
add_compile_options(-Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion -Wno-missing-field-initializers
                    -ffp-contract=off -ffunction-sections -fdata-sections)
# GCC 12 warns wrongly about overlap inside std::string.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
# Clang 19 warns about the insides of GCC 12's std::stable_sort.
add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)
add_link_options(LINKER:--as-needed LINKER:--gc-sections)
if(GROUNDPIPE_WERROR)
  add_compile_options(-Werror)
endif()
if(GROUNDPIPE_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1")
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS
                      $<$<CXX_COMPILER_ID:Clang>:-fsanitize=fuzzer-no-link>)
  add_link_options(-fsanitize=address,undefined)
endif()

add_subdirectory(lib)

file(GLOB mains CONFIGURE_DEPENDS tools/*.cpp)
foreach(main ${mains})
  get_filename_component(tool ${main} NAME_WE)
  add_executable(${tool} ${main})
  target_link_libraries(${tool} PRIVATE groundpipe)
  set_target_properties(${tool} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  install(TARGETS ${tool})
endforeach()

add_subdirectory(man)
add_subdirectory(scripts)

if(GROUNDPIPE_TESTS)
  add_subdirectory(tests)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The groundpipe maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Small Unix tools for commanding small satellites")
set(CPACK_PACKAGE_DESCRIPTION "Predict and fly passes: build, frame and send telecommands, and decode what comes back.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION hamradio)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ruby, gnuplot-nox | gnuplot, bash-completion, curl")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "libhamlib-utils, libssl-dev, libfmt-dev, libspdlog-dev, libsimdjson-dev, libserialport-dev, libfec-dev, libcsv-dev")
include(CPack)
