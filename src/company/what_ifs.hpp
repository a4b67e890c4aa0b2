// What a scenario shares with its what-ifs: the cases of a sweep, the trials of a search, or the variant of a
// comparison.
#pragma once

#include <map>

#include "company/input/solvency_settings.hpp"
#include "input/keys.hpp"
#include "input/layers.hpp"

namespace backbook::company {

class Anchor;

struct SharedWithWhatIfs {
  std::optional<Reported> reported;
  std::shared_ptr<const Layers> layers;
  /// By valuation mode, and by whether it is nested.
  std::map<std::pair<bool, bool>, std::shared_ptr<Anchor>> anchors;

  /// Differences are far surer on the same draws. So the first valuation that chooses its number of paths
  /// does so for all.
  std::shared_ptr<const Layers> first_valuation;
  std::optional<std::uint64_t> paths;

  /// A what-if that states other reported figures starts anew.
  static std::shared_ptr<SharedWithWhatIfs> of(Configuration& configuration,
                                               const std::optional<Reported>& reported) {
    auto shared = std::static_pointer_cast<SharedWithWhatIfs>(configuration.shared_with_what_ifs);
    if (!shared || (reported && shared->reported != reported))
      configuration.shared_with_what_ifs = shared =
          std::make_shared<SharedWithWhatIfs>(SharedWithWhatIfs{reported, configuration.layers});
    return shared;
  }
};

}  // namespace backbook::company
