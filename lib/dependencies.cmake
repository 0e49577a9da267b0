# The libraries that groundpipe links. The installed CMake package reads this file too.
find_package(Threads REQUIRED)
find_package(OpenSSL 3 REQUIRED COMPONENTS Crypto)
find_package(fmt REQUIRED)
find_package(simdjson REQUIRED)
find_package(ZLIB REQUIRED)

foreach(name serialport fec csv)
  find_library(GROUNDPIPE_${name}_LIBRARY ${name} REQUIRED)
  if(NOT TARGET groundpipe::${name})
    add_library(groundpipe::${name} UNKNOWN IMPORTED GLOBAL)
    set_target_properties(groundpipe::${name} PROPERTIES IMPORTED_LOCATION ${GROUNDPIPE_${name}_LIBRARY})
  endif()
endforeach()
