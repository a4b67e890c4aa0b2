// ISA_TEST: a test in a *.kernel.cpp file. It runs once for each instruction set that this processor has.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>

#include "numerics/isa.hpp"

#define ISA_TEST_IN(suite, isa, name)                                          \
  [[gnu::noinline]] void suite##name();                                        \
  TEST(suite##_##isa, name) {                                                  \
    const std::vector<Isa> usable = usable_isas();                             \
    if (std::count(usable.begin(), usable.end(), this_isa) == 0) GTEST_SKIP(); \
    suite##name();                                                             \
  }                                                                            \
  void suite##name()
#define ISA_TEST_EXPANDED(suite, isa, name) ISA_TEST_IN(suite, isa, name)
#define ISA_TEST(suite, name) ISA_TEST_EXPANDED(suite, BACKBOOK_ISA, name)
