// A projection by the studies' shortcut, as the engine sees it.
#pragma once

#include "studies/insurer/insurer.hpp"

namespace backbook::company::studies {

/// The key of the first thing that the shortcut cannot value, be it a product or a part of the standard
/// formula.
std::optional<std::string> first_beyond_shortcut(const Plan& plan);

ShortcutFigures shortcut_figures_of(const Plan& plan);

std::unique_ptr<Model> make_shortcut_projection(Plan plan, Configuration& configuration,
                                                const RunSettings& run);

}  // namespace backbook::company::studies
