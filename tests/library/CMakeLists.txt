# A project outside backbook's own build. tests/commands/test_install.py builds it against an installation.
cmake_minimum_required(VERSION 3.22)
project(solvency LANGUAGES CXX)

find_package(backbook 1.0 REQUIRED)
add_executable(solvency solvency.cpp)
target_link_libraries(solvency PRIVATE backbook::backbook)
