find_package(doctest REQUIRED)

file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(unit-tests ${unit_sources})
target_include_directories(unit-tests PRIVATE .)
target_compile_definitions(unit-tests PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}" DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
# The time goes into compiling the tests, not into running them.
target_compile_options(unit-tests PRIVATE -O0)
target_link_libraries(unit-tests PRIVATE groundpipe doctest::doctest)
