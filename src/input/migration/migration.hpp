// Reading the scenarios and result folders of earlier releases.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "input/node.hpp"

namespace backbook::migration {

/// Whether the scenario states a key or a value that has been removed.
bool is_of_earlier_release(const Node& scenario);

/// Brings a stored study to today's keys. Throws an InputError for a company of an earlier release, and for a
/// study that uses a removed behaviour. `scenario` is a file that has been merged over its parents.
void migrate(Node& scenario);

/// The same with no refusal, for a scenario that is to be looked at but not run.
void migrate_unchecked(Node& scenario);

/// A sentence for each removed behaviour that a stored configuration's results rest on.
std::vector<std::string> warnings_about(const Node& configuration);

/// Whether it means nothing that one configuration lacks this key and another has it, with this value, when
/// either is of an earlier release.
bool goes_without_saying(std::string_view dotted, const Node& value);

}  // namespace backbook::migration
