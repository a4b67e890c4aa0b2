// A model whose values are known functions of the path's number.
#pragma once

#include <cmath>

#include "engine/means_estimator.hpp"
#include "engine/simulate.hpp"

namespace backbook {

class ToyModel final : public Model {
 public:
  /// Uniform and independent from path to path.
  static double noise(std::uint64_t path) { return static_cast<double>(mix_bits(path + 1) >> 11) * 0x1p-53; }

  explicit ToyModel(const Sampling& sampling = {}) : sampling_(sampling) {}

  std::uint64_t broken_path = ~std::uint64_t{0};

  [[nodiscard]] const Layout& layout() const override { return layout_; }
  [[nodiscard]] std::unique_ptr<Worker> worker() const override {
    return std::make_unique<Paths>(broken_path);
  }
  [[nodiscard]] std::unique_ptr<Estimator> estimator() const override {
    return means_estimator(sampling_, 1, [](const std::vector<double>& means) { return means; });
  }

 private:
  class Paths final : public Worker {
   public:
    explicit Paths(std::uint64_t broken_path) : broken_path_(broken_path) {}
    void run(const Block& block) override {
      for (std::size_t i = 0; i < block_size; ++i) {
        const std::uint64_t path = block.first_path + i;
        block.row(0)[i] = path == broken_path_ ? not_applicable : noise(path);
        block.row(1)[i] = static_cast<double>(path);  // Its percentiles leave every window.
        block.row(2)[i] = path % 3 == 0 ? noise(path) : not_applicable;
        block.row(3)[i] = 0;
        block.row(4)[i] = noise(path);
      }
    }

   private:
    std::uint64_t broken_path_;
  };

  Sampling sampling_;
  Layout layout_{{{"noise"}, {"trend"}, {"sometimes", 0, true}, {"never"}}, 1, {{"mean_noise"}}};
};

}  // namespace backbook
