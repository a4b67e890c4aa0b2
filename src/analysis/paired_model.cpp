#include "analysis/paired_model.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/block_row.hpp"

namespace backbook::analysis {
namespace {

/// Past this the base is 0 but for underflow, and the ratio's square would not be finite.
constexpr double largest_ratio = 1e100;

std::vector<Series> estimated_series(const Model& model) {
  std::vector<Series> series = model.layout().series;
  std::erase_if(series, [](const Series& row) { return !row.is_estimated; });
  return series;
}

}  // namespace

Pairing::Pairing(const std::vector<Series>& base, const std::vector<Series>& variant)
    : base_count(base.size()), variant_count(variant.size()), rows(base) {
  rows.insert(rows.end(), variant.begin(), variant.end());
  const auto key_of = [](const Series& row) { return std::pair(row.metric, std::llround(row.year * 1e9)); };
  std::map<std::pair<std::string, long long>, std::size_t> in_variant;
  for (std::size_t i = 0; i < variant.size(); ++i) {
    if (variant[i].breakdown == Breakdown{}) in_variant[key_of(variant[i])] = i;
  }
  for (std::size_t i = 0; i < base.size(); ++i) {
    const auto partner = in_variant.find(key_of(base[i]));
    if (base[i].breakdown == Breakdown{} && partner != in_variant.end())
      pairs.emplace_back(i, partner->second);
  }
  for (const char* measure : {"difference", "ratio"}) {
    for (const auto& pair : pairs)
      rows.push_back({base[pair.first].metric, base[pair.first].year, true, compared_rows, measure,
                      base[pair.first].is_estimated && variant[pair.second].is_estimated});
  }
}

void Pairing::complete(double* values, std::size_t width) const {
  double* differences = values + (base_count + variant_count) * width;
  double* ratios = differences + pairs.size() * width;
  for (const auto& pair : pairs) {
    const double *base = values + pair.first * width, *variant = values + (base_count + pair.second) * width;
    for (std::size_t i = 0; i < width; ++i) {
      const double ratio = variant[i] / base[i];
      *differences++ = variant[i] - base[i];
      *ratios++ = std::abs(ratio) < largest_ratio ? ratio : not_applicable;
    }
  }
}

class PairedModel::PairedWorker final : public Worker {
 public:
  explicit PairedWorker(const PairedModel& model)
      : model_(model),
        base_(model.base_->worker()),
        variant_(model.variant_->worker()),
        scratch_(std::max(model.base_->layout().rows(), model.variant_->layout().rows())) {}

  void run(const Block& block) override {
    double *series = block.values, *ingredients = block.row(model_.layout_.series.size());
    const Block own{block.first_path, block.count, reinterpret_cast<double*>(scratch_.data())};
    const auto run_side = [&](Worker& worker, const Layout& layout) {
      worker.run(own);
      series = std::copy(own.row(0), own.row(layout.series.size()), series);
      ingredients = std::copy(own.row(layout.series.size()), own.row(layout.rows()), ingredients);
    };
    run_side(*base_, model_.base_->layout());
    run_side(*variant_, model_.variant_->layout());
    model_.series_.complete(block.values, block_size);
  }

 private:
  const PairedModel& model_;
  std::unique_ptr<Worker> base_, variant_;
  std::vector<BlockRow> scratch_;
};

/// Both sides leave out the same group of paths, so the jackknife gives the standard error of the pair.
class PairedModel::PairedEstimator final : public Estimator {
 public:
  explicit PairedEstimator(const PairedModel& model)
      : model_(model), base_(model.base_->estimator()), variant_(model.variant_->estimator()) {}

  void add(const Block& block) override {
    if (base_) base_->add(block);
    if (variant_)
      variant_->add({block.first_path, block.count, block.row(model_.base_->layout().ingredients)});
  }

  [[nodiscard]] std::vector<double> figures(std::optional<std::size_t> without_group) const override {
    std::vector<double> all, means;
    const auto add_side = [&](const Estimator* estimator, const Layout& layout) {
      if (estimator == nullptr) return;
      const std::vector<double> own = estimator->figures(without_group);
      const auto first_mean = own.begin() + static_cast<std::ptrdiff_t>(layout.figures.size());
      all.insert(all.end(), own.begin(), first_mean);
      means.insert(means.end(), first_mean, own.end());
    };
    add_side(base_.get(), model_.base_->layout());
    add_side(variant_.get(), model_.variant_->layout());
    all.resize(model_.figures_.rows.size());
    model_.figures_.complete(all.data(), 1);
    means.resize(model_.means_.rows.size());
    model_.means_.complete(means.data(), 1);
    all.insert(all.end(), means.begin(), means.end());
    return all;
  }

 private:
  const PairedModel& model_;
  std::unique_ptr<Estimator> base_, variant_;
};

PairedModel::PairedModel(std::shared_ptr<const Model> base, std::shared_ptr<const Model> variant)
    : base_(std::move(base)),
      variant_(std::move(variant)),
      series_(base_->layout().series, variant_->layout().series),
      figures_(base_->layout().figures, variant_->layout().figures),
      means_(estimated_series(*base_), estimated_series(*variant_)),
      layout_{series_.rows, base_->layout().ingredients + variant_->layout().ingredients, figures_.rows} {}

void PairedModel::prepare(const Execution& execution) const {
  base_->prepare(execution);
  variant_->prepare(execution);
}

std::unique_ptr<Worker> PairedModel::worker() const { return std::make_unique<PairedWorker>(*this); }

std::unique_ptr<Estimator> PairedModel::estimator() const {
  return layout_.figures.empty() ? nullptr : std::make_unique<PairedEstimator>(*this);
}

double PairedModel::worker_bytes() const {
  const std::size_t scratch_rows = std::max(base_->layout().rows(), variant_->layout().rows());
  return base_->worker_bytes() + variant_->worker_bytes() +
         static_cast<double>(scratch_rows * sizeof(BlockRow));
}

PairedModel::Parts PairedModel::take_apart(const Results& results) const {
  const Results none{results.paths, results.percentile_levels};
  Parts parts{none, none, none};
  auto row = results.rows.begin();
  const auto take = [&row](Results& part, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) part.rows.push_back(*row++);
  };
  for (const Pairing* pairing : {&series_, &figures_}) {
    take(parts.base, pairing->base_count);
    take(parts.variant, pairing->variant_count);
    take(parts.comparison, 2 * pairing->pairs.size());
  }
  std::stable_partition(parts.comparison.rows.begin(), parts.comparison.rows.end(),
                        [](const Statistic& each) { return each.series.label == "difference"; });
  return parts;
}

}  // namespace backbook::analysis
