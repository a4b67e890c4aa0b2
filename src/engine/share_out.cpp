#include "engine/share_out.hpp"

#include "engine/journal.hpp"
#include "engine/message.hpp"
#include "engine/parallel.hpp"
#include "engine/ranks.hpp"

namespace backbook {

std::vector<std::string> share_out(const Execution& execution, std::size_t items,
                                   const std::function<std::string(std::size_t, unsigned)>& task) {
  const Ranks& ranks = execution.spread ? job_ranks() : one_process();
  const std::size_t own_items = (items + ranks.count() - 1 - ranks.own()) / ranks.count();
  std::vector<std::string> results(items);
  const Journal::Call on_record(execution.journal, items);
  parallel_for(own_items, execution.threads, [&](std::size_t i, unsigned thread) {
    stop_if_set(execution.interrupt);
    const std::size_t item = ranks.own() + i * ranks.count();
    std::optional<std::string> earlier = on_record.find(item);
    results[item] = earlier ? std::move(*earlier) : task(item, thread);
    if (!earlier) on_record.add(item, results[item]);
    if (thread == 0 && execution.progress)
      execution.progress(static_cast<double>(i + 1) / static_cast<double>(own_items));
  });
  if (ranks.count() == 1) return results;

  std::string own;
  for (std::size_t item = ranks.own(); item < items; item += ranks.count()) {
    pack(own, results[item].size());
    own += results[item];
  }
  std::size_t rank = 0;
  for (std::string_view message : ranks.gather(std::move(own))) {
    for (std::size_t item = rank++, size = 0; item < items; item += ranks.count()) {
      unpack(message, size);
      results[item].resize(size);
      unpack_array(message, std::span(results[item]));
    }
  }
  return results;
}

}  // namespace backbook
