// Ages as statistical offices label the rows of a life table.
#pragma once

#include <optional>
#include <string_view>

namespace backbook {

/// The age at which a group starts that is one year wide, or open: "0-1", "under 1", "Y40", "110+", "100 and
/// over". Nothing for any other text.
std::optional<int> read_age_label(std::string_view text);

}  // namespace backbook
