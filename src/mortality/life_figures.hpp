// From a life table's figures to its death rates.
#pragma once

#include "mortality/life_layout.hpp"
#include "mortality/life_rows.hpp"

namespace backbook {

struct StrandFigures {
  ByAge by_age;
  LifeHeading heading;
};

/// One sex's figures.
using LifeFigures = std::map<Strand, StrandFigures>;

/// Drops the zeros that only fill a column: those before a table starts, and death rates of 0 in old age.
void drop_padding(LifeFigures& figures);

/// Makes one strand of them, if they give no age twice.
void join_strands(LifeFigures& figures);

/// Whether each policy year starts or ends a row below the one before, as only ages attained do.
bool steps_down_by_duration(const LifeFigures& figures);

/// Whether successive years start at ever younger ages, as only years of birth do.
bool steps_up_by_year(const LifeFigures& figures);

/// Moves a select table's figures from the ages of their rows to the ages attained.
void move_to_ages_attained(LifeFigures& figures, bool by_entry_age);

LifeRates death_rates(const LifeFigures& figures, const MortalitySettings& settings, Problems& problems);

}  // namespace backbook
