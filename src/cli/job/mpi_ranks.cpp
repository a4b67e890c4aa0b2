#include "cli/job/mpi_ranks.hpp"

#ifdef BACKBOOK_HAS_MPI

#include <mpi.h>

#include <limits>
#include <thread>

#include "cli/command.hpp"
#include "engine/simulate.hpp"

namespace backbook {
namespace {

/// Polls, where MPI's own waiting would keep a core busy and ignore signals. False if patience runs out.
bool wait_for(MPI_Request& request, std::optional<std::chrono::seconds> patience = {}) {
  const auto started = std::chrono::steady_clock::now();
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;) {
    const auto waited = std::chrono::steady_clock::now() - started;
    if (patience && waited > *patience) return false;
    if (interrupt_flag()) throw Interrupted();
    if (waited > std::chrono::milliseconds(1)) std::this_thread::sleep_for(std::chrono::microseconds(50));
  }
  return true;
}

/// Several ranks' messages, end to end.
struct Bundle {
  std::vector<int> sizes, offsets;
  std::string bytes;

  void make_room() {
    std::size_t total = 0;
    offsets.clear();
    for (const int size : sizes) {
      offsets.push_back(as_mpi_count(total));
      total += size;
    }
    bytes.resize(total);
  }

  [[nodiscard]] std::vector<std::string> messages() const {
    std::vector<std::string> each(sizes.size());
    for (std::size_t rank = 0; rank < each.size(); ++rank)
      each[rank] = bytes.substr(offsets[rank], sizes[rank]);
    return each;
  }

  static int as_mpi_count(std::size_t size) {
    if (size > std::numeric_limits<int>::max())
      throw std::length_error("a message between ranks is over 2 GB");
    return static_cast<int>(size);
  }
};

class WorldRanks final : public MpiRanks {
 public:
  WorldRanks() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &own_);
    MPI_Comm_size(MPI_COMM_WORLD, &count_);
    MPI_Comm_dup(MPI_COMM_WORLD, &meeting_);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &on_this_machine_);
    MPI_Comm_free(&machine);
    numbers_.resize(count_);
    incoming_.sizes.resize(count_);
  }

  [[nodiscard]] std::size_t own() const override { return own_; }
  [[nodiscard]] std::size_t count() const override { return count_; }
  [[nodiscard]] std::size_t on_this_machine() const override { return on_this_machine_; }

  [[nodiscard]] std::vector<std::string> gather(std::string message) const override {
    outgoing_.sizes = {Bundle::as_mpi_count(message.size())};
    outgoing_.bytes = std::move(message);
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallgather(outgoing_.sizes.data(), 1, MPI_INT, incoming_.sizes.data(), 1, MPI_INT, MPI_COMM_WORLD,
                   &request);
    wait_for(request);
    incoming_.make_room();
    MPI_Iallgatherv(outgoing_.bytes.data(), outgoing_.sizes[0], MPI_BYTE, incoming_.bytes.data(),
                    incoming_.sizes.data(), incoming_.offsets.data(), MPI_BYTE, MPI_COMM_WORLD, &request);
    wait_for(request);
    return incoming_.messages();
  }

  [[nodiscard]] std::vector<std::string> exchange(std::vector<std::string> messages) const override {
    outgoing_.sizes.clear();
    for (const std::string& message : messages)
      outgoing_.sizes.push_back(Bundle::as_mpi_count(message.size()));
    outgoing_.make_room();
    for (std::size_t rank = 0; rank < messages.size(); ++rank)
      messages[rank].copy(outgoing_.bytes.data() + outgoing_.offsets[rank], messages[rank].size());
    messages.clear();
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ialltoall(outgoing_.sizes.data(), 1, MPI_INT, incoming_.sizes.data(), 1, MPI_INT, MPI_COMM_WORLD,
                  &request);
    wait_for(request);
    incoming_.make_room();
    MPI_Ialltoallv(outgoing_.bytes.data(), outgoing_.sizes.data(), outgoing_.offsets.data(), MPI_BYTE,
                   incoming_.bytes.data(), incoming_.sizes.data(), incoming_.offsets.data(), MPI_BYTE,
                   MPI_COMM_WORLD, &request);
    wait_for(request);
    return incoming_.messages();
  }

  std::optional<std::vector<int>> meet(int number, std::optional<std::chrono::seconds> patience) override {
    numbers_[own_] = number;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallgather(MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, numbers_.data(), 1, MPI_INT, meeting_, &request);
    return wait_for(request, patience) ? std::optional(numbers_) : std::nullopt;
  }

  void finish() override { MPI_Finalize(); }
  void abort(int status) override { MPI_Abort(MPI_COMM_WORLD, status); }

 private:
  int own_ = 0, count_ = 1, on_this_machine_ = 1;
  MPI_Comm meeting_ = MPI_COMM_NULL;
  // The buffers are members because MPI may still use them after a wait is given up.
  mutable Bundle outgoing_, incoming_;
  std::vector<int> numbers_;
};

}  // namespace

std::unique_ptr<MpiRanks> MpiRanks::start() { return std::make_unique<WorldRanks>(); }

}  // namespace backbook

#else

std::unique_ptr<backbook::MpiRanks> backbook::MpiRanks::start() { return nullptr; }

#endif
