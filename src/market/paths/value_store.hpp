// Numbers in a nameless temporary file, which threads may read at once.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace backbook {

class ValueStore {
 public:
  /// These throw an OutputError if the temporary folder is missing or full.
  ValueStore();
  ValueStore(const ValueStore&) = delete;
  ValueStore& operator=(const ValueStore&) = delete;
  ~ValueStore();

  /// Places are counted in values. Consecutive writes are gathered until `flush`.
  void write(std::uint64_t place, std::span<const double> values);
  void flush();
  void read(std::uint64_t place, std::size_t count, double* values) const;

 private:
  int descriptor_;
  std::uint64_t pending_place_ = 0;
  std::vector<double> pending_;
};

}  // namespace backbook
