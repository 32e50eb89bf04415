// What some real GPUs report of themselves. Clocks are in kilohertz.
#pragma once

#include <cstddef>

namespace standin {

struct Card {
  const char* key;
  const char* name;
  int capability;
  int multiprocessors;
  int clock;
  int memoryClock;
  int busBits;
  int singleToDouble;
  size_t memory;
};

constexpr size_t GIB = size_t(1) << 30;

constexpr Card CARDS[] = {
    // With one multiprocessor, small tests outgrow the grid and take the strides.
    {"small", "Stand-in GPU", 86, 1, 1'000'000, 7'000'000, 128, 64, GIB},
    {"rtx3060", "Stand-in RTX 3060", 86, 28, 1'777'000, 7'501'000, 192, 64, 12 * GIB},
    {"rtx4090", "Stand-in RTX 4090", 89, 128, 2'520'000, 10'501'000, 384, 64, 24 * GIB},
    {"h100", "Stand-in H100", 90, 132, 1'980'000, 2'619'000, 5120, 2, 79 * GIB},
};

}  // namespace standin
