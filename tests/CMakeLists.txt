find_package(GTest REQUIRED)

file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/unit unit/*)
list(FILTER folders EXCLUDE REGEX "\\.")
include_directories(unit)
foreach(folder IN LISTS folders)
  if(folder MATCHES "^(analysis|curve|numerics|table)$")
    backbook_folder(unit_tests test_serial test_serial unit/${folder})
  else()
    backbook_folder(unit_tests test_threaded test_threaded unit/${folder})
  endif()
endforeach()
target_compile_options(test_serial PRIVATE -O0)
target_compile_options(test_threaded PRIVATE -O0)

backbook_unit(unit_tests test_serial_search ${PROJECT_SOURCE_DIR}/src/analysis/solve/search.cpp)

add_executable(backbook_tests ${models} ${unit_tests})
backbook_link_kernels(backbook_tests core unit_tests)
target_link_libraries(backbook_tests PRIVATE GTest::gmock GTest::gtest_main)
add_test(NAME unit COMMAND backbook_tests)

# The engine's and the models' tests alone, for the thread sanitizer.
foreach(suffix "" _baseline _avx2 _avx512)
  set(threaded${suffix} ${unit_tests${suffix}})
  list(FILTER threaded${suffix} EXCLUDE REGEX ":test_serial[a-z0-9_]*>")
endforeach()
add_executable(backbook_engine_tests EXCLUDE_FROM_ALL ${models} ${threaded})
backbook_link_kernels(backbook_engine_tests core threaded)
target_link_libraries(backbook_engine_tests PRIVATE GTest::gmock GTest::gtest_main)

# Debian's python3-* packages serve /usr/bin/python3, which a version manager may hide on PATH.
find_program(BACKBOOK_PYTHON python3 HINTS /usr/bin)
add_test(NAME commands COMMAND ${BACKBOOK_PYTHON} -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/commands)
set_tests_properties(commands PROPERTIES ENVIRONMENT "BACKBOOK=$<TARGET_FILE:backbook>" TIMEOUT 3000)
