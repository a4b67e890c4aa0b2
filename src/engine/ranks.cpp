#include "engine/ranks.hpp"

namespace backbook {
namespace {

const Ranks* joined_job = nullptr;

}  // namespace

const Ranks& one_process() {
  static const Ranks alone;
  return alone;
}

const Ranks& job_ranks() { return joined_job != nullptr ? *joined_job : one_process(); }

void join_job(const Ranks& ranks) { joined_job = &ranks; }

bool is_lead_rank() { return job_ranks().own() == 0; }

std::string share_from_lead(std::string text) {
  return job_ranks().gather(is_lead_rank() ? std::move(text) : "").front();
}

}  // namespace backbook
