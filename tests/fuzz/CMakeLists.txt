# scripts/fuzz.sh gives the compiler and its flags.
set(readers ${core} ${core_baseline})
list(FILTER readers EXCLUDE REGEX ":(analysis|api|calibration|contagion|output|[a-z_]*report|validation)[a-z0-9_]*>")

add_custom_target(fuzzers)
foreach(name number scenario_table table workbook yaml)
  add_executable(fuzz_${name} ${name}.cpp ${readers})
  target_include_directories(fuzz_${name} PRIVATE ../unit)
  target_link_libraries(fuzz_${name} PRIVATE backbook_settings)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  set_target_properties(fuzz_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  add_dependencies(fuzzers fuzz_${name})
endforeach()
