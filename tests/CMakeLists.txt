find_package(doctest REQUIRED)
find_package(fmt REQUIRED)

file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(unit-tests EXCLUDE_FROM_ALL ${unit_sources})
target_include_directories(unit-tests PRIVATE .)
target_compile_definitions(unit-tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
# The time goes into compiling the tests, not into running them.
target_compile_options(unit-tests PRIVATE -O0)
target_link_libraries(unit-tests PRIVATE groundpipe doctest::doctest)

# Makes libserialport take a pseudo-terminal for a serial device. It is preloaded, so it has no sanitizer.
add_library(serial-shim MODULE EXCLUDE_FROM_ALL support/serial_shim.cpp)
target_compile_options(serial-shim PRIVATE -fno-sanitize=all)
target_link_options(serial-shim PRIVATE -fno-sanitize=all)

add_executable(bench-helper EXCLUDE_FROM_ALL bench/helper.cpp)
target_link_libraries(bench-helper PRIVATE groundpipe groundpipe::fec)

file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/*.cpp)
if(GROUNDPIPE_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  add_executable(fuzzer EXCLUDE_FROM_ALL ${fuzz_sources})
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
else()
  # Still compiled, so that the warnings and the linter see it.
  add_library(fuzzer OBJECT EXCLUDE_FROM_ALL ${fuzz_sources})
endif()
target_include_directories(fuzzer PRIVATE .)
target_link_libraries(fuzzer PRIVATE groundpipe)

add_custom_target(test-programs DEPENDS unit-tests serial-shim bench-helper fuzzer)
