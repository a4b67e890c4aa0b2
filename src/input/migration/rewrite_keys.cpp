#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "input/migration/migration.hpp"
#include "input/migration/old_keys.hpp"
#include "input/migration/rewrite.hpp"
#include "input/study.hpp"
#include "input/yaml.hpp"

namespace backbook::migration {
namespace {

class KeyRewriter {
 public:
  explicit KeyRewriter(Rewrite& rewrite) : rewrite_(rewrite), file_(rewrite.file), merged_(rewrite.merged) {}

  void run(bool as_study) {
    const bool is_old = is_of_earlier_release(merged_), is_dump = states_every_default();
    const bool is_mixed = has_own_policies(merged_) != has_own_holdings(merged_);
    drop_removed_keys();
    if (is_study(merged_)) {
      if (is_old && merged_.find_stated("valuation.method") == nullptr) make_study();
    } else if (as_study || is_mixed) {
      make_study();
      if (!as_study) review_mixed();
    } else {
      const bool drops_defaults = is_old || states_what_no_company_may();
      drop_study_keys();
      for (const OldKey& old : changed_defaults) follow_new_default(old, drops_defaults);
      if (is_dump) drop_assumed_facts();
      if (is_dump) drop_fixed_sizes();
      review_method();
    }
    if (file_.find_stated("solvency.reported") != nullptr) {
      rewrite_.to_review.emplace_back(
          "solvency.reported may now be further from the model's figures. A gap of over 10% stops a run, "
          "until you reconcile the inputs or raise solvency.reported.tolerance.");
    }
    if (!idle_.empty()) {
      rewrite_.changes.push_back(
          fmt::format("Dropped keys that are gone, which changes no figure: {}", fmt::join(idle_, ", ")));
    }
  }

 private:
  [[nodiscard]] bool states(const OldKey& old) const { return old.use_in(file_) != nullptr; }

  /// As a copy from `init` and a result folder's configuration did. Nobody writes these keys by hand.
  [[nodiscard]] bool states_every_default() const {
    const OldKey& marker = removed_keys.front();
    return states(marker) || (file_.find_dotted(marker.key) != nullptr &&
                              file_.find_dotted("valuation.risk_neutral.confidence") != nullptr);
  }

  /// So is a file known as old that was written by hand, and has none of the removed keys.
  [[nodiscard]] bool states_what_no_company_may() const {
    return states({unlimited_dividends, "false"}) ||
           std::any_of(study_keys.begin(), study_keys.end(),
                       [&](const OldKey& old) { return file_.find_dotted(old.key) != nullptr; });
  }

  /// Returns "key: value".
  std::string drop(std::string_view key) {
    std::string dropped = fmt::format("{}: {}", key, to_flow_yaml(*file_.find_dotted(key)));
    drop_key(file_, key);
    rewrite_.changes.push_back("Dropped " + dropped);
    return dropped;
  }

  void drop_removed_keys() {
    for (const OldKey& behaviour : removed_behaviours) {
      if (states(behaviour))
        rewrite_.to_review.push_back(fmt::format("{} is gone: {}.", drop(behaviour.key), behaviour.remark));
    }
    for (const OldKey& removed : removed_keys) {
      if (states(removed)) {
        idle_.push_back(removed.key);
        drop_key(file_, removed.key);
      } else if (file_.find_dotted(removed.key) != nullptr) {
        drop(removed.key);
      }
    }
  }

  void make_study() {
    mark_as_study(file_);
    rewrite_.changes.emplace_back(
        "Set valuation.method: shortcut, so that it is a study and keeps its old defaults");
  }

  void review_mixed() {
    rewrite_.to_review.push_back(fmt::format(
        "It has its own {}, so it can only be a study. To make it a company, add {} to the original and "
        "upgrade that.",
        has_own_policies(merged_) ? "policies but generated holdings" : "holdings but generated policies",
        has_own_policies(merged_) ? "assets.file" : "policies.file"));
  }

  void drop_study_keys() {
    std::vector<std::string_view> at_defaults;
    for (const OldKey& old : study_keys) {
      if (file_.find_dotted(old.key) == nullptr) continue;
      if (states(old) || file_.find_stated(old.key) == nullptr) {
        at_defaults.push_back(old.key);
        drop_key(file_, old.key);
      } else {
        rewrite_.to_review.push_back(
            fmt::format("{} is read only by studies: {}.", drop(old.key), old.remark));
      }
    }
    if (at_defaults.empty()) return;
    rewrite_.changes.push_back(
        fmt::format("Dropped the defaults of keys that only studies read: {}", fmt::join(at_defaults, ", ")));
  }

  void follow_new_default(const OldKey& old, bool drops_defaults) {
    // A value that overrides a parent's was chosen.
    const Node* inherited = rewrite_.parents.find_stated(old.key);
    const bool is_chosen =
        inherited != nullptr && !old.has_value_of(*inherited) && old.key != unlimited_dividends;
    if (drops_defaults && states(old) && !is_chosen) {
      drop(old.key);
    } else if (merged_.find_stated(old.key) != nullptr) {
      return;
    }
    rewrite_.to_review.push_back(fmt::format("{} was {}: {}.", old.key, old.value, old.remark));
  }

  void drop_fixed_sizes() {
    for (const OldKey& old : fixed_sizes) {
      if (states(old))
        rewrite_.changes.push_back(fmt::format("Dropped {}, so that the run sizes itself", drop(old.key)));
    }
  }

  void drop_assumed_facts() {
    std::vector<std::string> dropped;
    if (std::all_of(assumed_short_rate.begin(), assumed_short_rate.end(),
                    [&](const OldKey& old) { return states(old); })) {
      for (const OldKey& old : assumed_short_rate) dropped.push_back(drop(old.key));
    }
    const Node before = file_;
    for (const OldKey& old : assumed_facts) {
      before.visit(old.key, [&](const Node& node, const std::string& key) {
        if (old.is_named(key) && old.has_value_of(node)) dropped.push_back(drop(key));
      });
    }
    if (dropped.empty()) return;
    rewrite_.to_review.push_back(fmt::format(
        "These were defaults, and are now facts that a company states where they have an effect. If "
        "you meant such a value, state it again:\n    {}",
        fmt::join(dropped, "\n    ")));
  }

  void review_method() {
    const Node *nested = merged_.find_stated("nested"), *mode = merged_.find_stated("mode");
    if ((nested != nullptr && nested->text != "false") || (mode != nullptr && mode->text == "valuation") ||
        merged_.find_stated("valuation.method") != nullptr)
      return;
    rewrite_.to_review.emplace_back(
        "`run` valued this company by the studies' shortcut, and now values it market-consistently. To keep "
        "it a study with the old defaults, upgrade the original with --as-study, or add "
        "`valuation.method: shortcut` to the original's keys.");
  }

  static constexpr std::string_view unlimited_dividends = "dividends.limit_to_book_equity";

  Rewrite& rewrite_;
  Node& file_;
  const Node& merged_;
  std::vector<std::string_view> idle_;  ///< The removed keys that were dropped at harmless values.
};

}  // namespace

void rewrite_keys(Rewrite& rewrite, bool as_study) {
  if (is_participating(rewrite.merged)) KeyRewriter(rewrite).run(as_study);
}

}  // namespace backbook::migration
