cmake_minimum_required(VERSION 3.22)
project(backbook VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Monte Carlo projection of a life insurer's balance sheet")

option(BACKBOOK_TESTS "Build the tests" ON)
option(BACKBOOK_MPI "Build in MPI if it is found" ON)
option(BACKBOOK_FUZZ "Add the fuzz targets, for scripts/fuzz.sh" OFF)
option(BACKBOOK_WERROR "Treat compiler warnings as errors" OFF)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(BACKBOOK_ISAS "baseline;avx2;avx512" CACHE STRING "Kernel copies to build, slowest first")
else()
  set(BACKBOOK_ISAS "baseline" CACHE STRING "Kernel copies to build")
endif()
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
if((CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 12) OR
   (CMAKE_CXX_COMPILER_ID STREQUAL Clang AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 14))
  message(FATAL_ERROR "This compiler is too old. Use GCC 12 or Clang 14, or a later one, and name it in CXX.")
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  string(APPEND CMAKE_CXX_FLAGS_RELEASE " -Wno-restrict")  # It fires on "text" + string (GCC bug 105329).
elseif(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  string(APPEND CMAKE_CXX_FLAGS_RELEASE " -Wno-stringop-overflow")  # It fires on appending one vector to another.
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

find_package(Boost 1.74 REQUIRED)
find_package(CLI11 2.1 REQUIRED)
find_package(date 3 REQUIRED)
find_package(Eigen3 3.4 REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(pugixml 1.13 REQUIRED)
find_package(Threads REQUIRED)
find_path(XSIMD_INCLUDE_DIR xsimd/xsimd.hpp REQUIRED)  # Its CMake package would link a library that does not exist.
file(STRINGS ${XSIMD_INCLUDE_DIR}/xsimd/config/xsimd_config.hpp xsimd_major REGEX "define XSIMD_VERSION_MAJOR")
string(REGEX MATCH "[0-9]+" xsimd_major "${xsimd_major}")
if(xsimd_major LESS 8)
  message(FATAL_ERROR "xsimd ${xsimd_major} is too old. Install 8 or later, and set XSIMD_INCLUDE_DIR to its headers.")
endif()
find_package(PkgConfig REQUIRED)
pkg_check_modules(libraries REQUIRED IMPORTED_TARGET
  yaml-cpp>=0.7 libzip>=1.7 libhwy-contrib>=1.0 libcrypto>=3 icu-uc>=70 icu-i18n>=70 expat>=2.5)
# On Debian 13 its pkg-config file asks for a package that it does not bring.
find_library(XLSXWRITER_LIBRARY xlsxwriter REQUIRED)
find_path(XLSXWRITER_INCLUDE_DIR xlsxwriter.h REQUIRED)

add_library(backbook_settings INTERFACE)
target_include_directories(backbook_settings INTERFACE src include)
target_include_directories(backbook_settings SYSTEM INTERFACE ${XSIMD_INCLUDE_DIR} ${XLSXWRITER_INCLUDE_DIR})
target_compile_options(backbook_settings INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -Wno-psabi -fno-math-errno
  $<$<BOOL:${BACKBOOK_WERROR}>:-Werror>)
# Valgrind has no long double, and Boost's start-up in that type would abort under it.
target_compile_definitions(backbook_settings INTERFACE
  BACKBOOK_VERSION="${PROJECT_VERSION}" BOOST_MATH_PROMOTE_DOUBLE_POLICY=false)
target_link_libraries(backbook_settings INTERFACE
  Boost::headers CLI11::CLI11 date::date Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json pugixml::pugixml
  Threads::Threads PkgConfig::libraries ${XLSXWRITER_LIBRARY} ${CMAKE_DL_LIBS})

set(isa_flags_avx2 -mavx2 -mfma -mbmi -mbmi2 -mpopcnt)
set(isa_flags_avx512 ${isa_flags_avx2} -mavx512f -mavx512cd -mavx512dq -mavx512bw -mavx512vl)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # Otherwise GCC copies a lane in half registers, and each load of a whole one then waits for two stores.
  list(APPEND isa_flags_avx2 -mmove-max=256 -mstore-max=256)
  # The C library copies a cohort faster than the string instructions that GCC would choose.
  list(APPEND isa_flags_avx2 -mstringop-strategy=libcall)
  list(APPEND isa_flags_avx512 -mstringop-strategy=libcall)
  # This is how far -O3 inlines. The rest of -O3 makes the shortcut's detailed valuation much slower.
  foreach(flags isa_flags_avx2 isa_flags_avx512)
    list(APPEND ${flags} --param=max-inline-insns-single=200 --param=max-inline-insns-auto=30)
  endforeach()
endif()
foreach(isa IN LISTS BACKBOOK_ISAS)
  string(TOUPPER ${isa} upper)
  target_compile_definitions(backbook_settings INTERFACE BACKBOOK_HAS_${upper})
endforeach()

# Nearly every unit of plain code needs these, and parsing them is a fifth of its time. From version 13 on, GCC
# refuses them for a unit at another level of optimisation, so the lightly optimised units have their own.
file(CONFIGURE OUTPUT common_headers.cpp CONTENT "")
foreach(headers backbook_common_headers backbook_light_headers)
  add_library(${headers} OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/common_headers.cpp)
  target_link_libraries(${headers} PRIVATE backbook_settings)
  target_precompile_headers(${headers} PRIVATE
    <algorithm> <chrono> <cmath> <filesystem> <functional> <map> <memory> <mutex> <numeric> <optional> <set> <span>
    <sstream> <variant> <vector>)
  if(CMAKE_BUILD_TYPE STREQUAL Release)  # Without optimisation, fmt's pragmas in them would break Eigen.
    target_precompile_headers(${headers} PRIVATE <fmt/format.h> <fmt/ranges.h>)
  endif()
endforeach()
target_compile_options(backbook_light_headers PRIVATE -O1)

# Compiles the sources after `name` in the unit of that name, and appends a new unit's object file to `list`.
function(backbook_unit list name)
  if(TARGET ${name})
    target_sources(${name} PRIVATE ${ARGN})
  elseif(ARGN)
    add_library(${name} OBJECT ${ARGN})
    set_target_properties(${name} PROPERTIES UNITY_BUILD ON)
    target_link_libraries(${name} PRIVATE backbook_settings)
    set(${list} ${${list}} $<TARGET_OBJECTS:${name}> PARENT_SCOPE)
  endif()
endfunction()

# Compiles a folder's plain files once, into `list`. Its *.kernel.cpp files are compiled once for each instruction
# set, into `list`_<set>, in the unit `kernel_name`_<set>.
macro(backbook_folder list name kernel_name folder)
  file(GLOB plain CONFIGURE_DEPENDS ${folder}/*.cpp)
  file(GLOB kernels CONFIGURE_DEPENDS ${folder}/*.kernel.cpp)
  list(FILTER plain EXCLUDE REGEX "\\.kernel\\.cpp$")
  backbook_unit(${list} ${name} ${plain})
  if(kernels)
    foreach(isa IN LISTS BACKBOOK_ISAS)
      backbook_unit(${list}_${isa} ${kernel_name}_${isa} ${kernels})
      set_target_properties(${kernel_name}_${isa} PROPERTIES
        COMPILE_DEFINITIONS BACKBOOK_ISA=${isa} COMPILE_OPTIONS "${isa_flags_${isa}};-ffp-contract=fast")
    endforeach()
  endif()
endmacro()

# Adds the kernel copies of the given lists to `target`, slowest first and after all plain code. The linker
# keeps the first copy of an inline function, so a caller never lands in a wider instruction set than its own.
function(backbook_link_kernels target)
  foreach(isa IN LISTS BACKBOOK_ISAS)
    foreach(list IN LISTS ARGN)
      target_sources(${target} PRIVATE ${${list}_${isa}})
    endforeach()
  endforeach()
  target_link_libraries(${target} PRIVATE backbook_settings)
  set_target_properties(${target} PROPERTIES LINKER_LANGUAGE CXX)
endfunction()

# Most of a small unit's time goes on headers and templates that others compile too, so the folders of src/ share a
# few large ones. A folder goes to the last unit whose pattern it matches.
set(in_foundations ".")
set(in_input "^input")
set(in_company "^(company|studies/insurer)")
set(in_company_setup "^company/(input|nested|valuation)")
set(in_fitting "calibration|validation")
set(in_analysis "^(analysis|api|output)")
set(in_reports "report")
set(in_cli "(^|/)cli")
# No path runs through these, and at -O1 they compile in half the time.
set(light_units company_setup fitting analysis reports cli)
# The linker keeps the first copy of a template's instance, so the fully optimised units go first.
set(units foundations input company ${light_units})

file(GLOB_RECURSE folders LIST_DIRECTORIES true CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/src src/*)
list(FILTER folders EXCLUDE REGEX "\\.")
foreach(folder IN LISTS folders)
  foreach(unit IN LISTS units)
    if(folder MATCHES ${in_${unit}})
      set(its_unit ${unit})
    endif()
  endforeach()
  list(APPEND folders_of_${its_unit} ${folder})
endforeach()

foreach(unit IN LISTS units)
  string(REPLACE company_setup company kernel_unit ${unit})
  foreach(folder IN LISTS folders_of_${unit})
    backbook_folder(core ${unit} ${kernel_unit} src/${folder})
  endforeach()
  set(headers backbook_common_headers)
  if(CMAKE_BUILD_TYPE STREQUAL Release AND unit IN_LIST light_units)
    target_compile_options(${unit} PRIVATE -O1)
    set(headers backbook_light_headers)
  endif()
  # Clang may refuse them for a unit with other options.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_BUILD_TYPE MATCHES "^(Release|Check)$")
    target_precompile_headers(${unit} REUSE_FROM ${headers})
  endif()
endforeach()
list(REMOVE_ITEM core $<TARGET_OBJECTS:cli>)
# The unit tests and the fuzz targets reach only these, so their builds need not compile the rest.
set(models ${core})
list(FILTER models EXCLUDE REGEX ":(fitting|analysis|reports)>")

add_executable(backbook ${core} $<TARGET_OBJECTS:cli>)
backbook_link_kernels(backbook core)

if(BACKBOOK_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
if(MPI_CXX_FOUND)
  target_compile_definitions(cli PRIVATE BACKBOOK_HAS_MPI)
  target_link_libraries(cli PRIVATE MPI::MPI_CXX)
  target_link_libraries(backbook PRIVATE MPI::MPI_CXX)
endif()

add_library(backbook_library SHARED ${core})
backbook_link_kernels(backbook_library core)
add_library(backbook::backbook ALIAS backbook_library)
target_compile_features(backbook_library INTERFACE cxx_std_17)
target_include_directories(backbook_library INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_options(backbook_library PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/scripts/cmake/exports.map)
set_target_properties(backbook_library PROPERTIES
  OUTPUT_NAME backbook EXPORT_NAME backbook VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

# The program looks for its shipped scenarios in share/backbook, beside or above itself.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/backbook)
foreach(folder configs data)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${PROJECT_BINARY_DIR}/share/backbook/${folder} SYMBOLIC)
endforeach()

# Units hide their files from compile_commands.json. These two targets list each file on its own, for editors and
# linters. Building them shows that no file leans on another's includes.
file(GLOB_RECURSE each_file CONFIGURE_DEPENDS src/*.cpp tests/unit/*.cpp)
file(GLOB_RECURSE each_kernel CONFIGURE_DEPENDS src/*.kernel.cpp tests/unit/*.kernel.cpp)
list(REMOVE_ITEM each_file ${each_kernel})
foreach(kind file kernel)
  add_library(backbook_each_${kind} OBJECT EXCLUDE_FROM_ALL ${each_${kind}})
  target_include_directories(backbook_each_${kind} PRIVATE tests/unit)
  target_link_libraries(backbook_each_${kind} PRIVATE backbook_settings)
endforeach()
target_compile_definitions(backbook_each_kernel PRIVATE BACKBOOK_ISA=baseline)

include(scripts/cmake/install.cmake)

if(BACKBOOK_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(BACKBOOK_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
