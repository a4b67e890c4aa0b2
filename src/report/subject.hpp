// What there is to say about one kind of run: its answers, and the charts that suit it.
#pragma once

#include <span>

#include "report/folder.hpp"
#include "report/page.hpp"
#include "report/summary.hpp"

namespace backbook::report {

/// A company's calendar and currency, as far as they are known.
struct Units {
  std::optional<int> year_zero;
  std::string currency;

  /// "2028", or else "year 2".
  [[nodiscard]] std::string year(double number) const;
  /// "EUR 14.9m".
  [[nodiscard]] std::string amount(double value) const;
  [[nodiscard]] Quantity with_currency(Quantity quantity) const;
  /// For a chart over the years.
  void apply_to(LineChart& chart) const;
};

/// One set of results among those that a report lays over one another.
struct Run {
  std::string label;
  const Folder* folder = nullptr;
  Summary summary;
  Units units;
};

using Runs = std::span<const Run>;

/// A headline figure. Sweeps chart its response.
struct Answer {
  std::string name, title;
  Form form = Form::number;
  double value = not_applicable;
  std::string detail;  ///< Which statistic it is, and when.
  std::string spread;  ///< How bad it may get.
  Row row;             ///< Where it comes from, for its sampling error.
};

/// A metric that is charted over the years.
struct Topic {
  std::string metric, title, caption;
  Quantity axis;
  std::optional<Threshold> threshold;
  bool mean_only = false;
};

struct Chapter {
  std::string title;
  std::vector<Topic> topics;
  /// Adds charts and tables of other kinds.
  void (*more)(Runs runs, Part& part) = nullptr;
};

struct Solution;

struct Subject {
  std::string name;
  std::vector<std::string> answer_metrics;  ///< All that `answers` reads. A complete summary has them.
  std::vector<Answer> (*answers)(const Summary&);
  std::string (*finding)(const Run&);
  std::vector<Chapter> chapters;
  /// What a reader must know before any figure; empty if nothing.
  std::string (*caveat)(const Folder&) = nullptr;
  bool ends_with_its_book = false;  ///< Otherwise its results reach simulation.years.
  /// For a comparison. The plain report of a run numbers its years and names no currency.
  Units (*units)(const Folder&) = nullptr;
  /// What a reverse stress test found, as a sentence; the default names the key and the metric as they are.
  std::string (*tell)(const Folder&, const Solution&) = nullptr;
  /// What a comparison lists year by year.
  std::vector<Topic> followed;
};

/// A model's folder defines one of these at namespace scope for each kind of run that it has.
struct SubjectRegistration {
  /// For the folders of this model and, unless it is empty, of this `mode`.
  SubjectRegistration(std::string_view model, std::string_view mode, const Subject& (*subject)());
};

/// Throws an InputError for a model that has no report.
const Subject& subject_of(const Folder& folder);

/// An answer that is the mean of a row.
Answer mean_answer(std::string name, std::string title, Form form, const Row& row, std::string detail = {});

/// Throws an InputError if the summary lacks a metric that the answers need.
void check_complete(const Summary& summary, const Subject& subject, const std::filesystem::path& file);

}  // namespace backbook::report
