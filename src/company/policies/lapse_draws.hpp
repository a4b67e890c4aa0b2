// Draws what the lapse laws need, each kind on its own stream. For kernels only.
#pragma once

#include "company/policies/book.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

class LapseRandomness {
 public:
  LapseRandomness(const Plan& plan, const Sampling& sampling, bool with_counts = false)
      : normals_(sampling, Stream::lapse_shock),
        exponentials_(sampling, Stream::lapse_contagion),
        uniforms_(sampling, Stream::surrender_counts) {
    if (with_counts) draws_.of_groups.resize(plan.groups.size());
    if (plan.draws.normal) draws_.normal = 0.0;
    draws_.exponentials.resize(plan.draws.exponentials);
  }

  /// As Draws::start.
  template <class Paths>
  void start(const Paths& paths) {
    if (draws_.normal) normals_.start(paths);
    if (!draws_.exponentials.empty()) exponentials_.start(paths);
    if (!draws_.of_groups.empty()) uniforms_.start(paths);
  }

  const LapseDraws& advance() {
    if (draws_.normal) draws_.normal = normals_.normal();
    for (Lane& draw : draws_.exponentials) draw = exponentials_.exponential();
    for (Lane& draw : draws_.of_groups) draw = uniforms_.uniform();
    return draws_;
  }

 private:
  Draws normals_, exponentials_, uniforms_;
  LapseDraws draws_;
};

}  // namespace backbook::company::inline BACKBOOK_ISA
