// The expected values are derived: each task returns its own name, and counts that it was run.
#include "engine/journal.hpp"

#include <gtest/gtest.h>

#include "engine/share_out.hpp"
#include "scratch_file.hpp"

namespace backbook {
namespace {

class Resuming : public testing::Test {
 protected:
  Resuming() { std::filesystem::create_directory(folder); }
  ~Resuming() override { std::filesystem::remove_all(folder); }

  /// A run of two calls, with five items each, that leaves its journal. Returns how many tasks it ran.
  int tasks_run(const std::vector<std::string>& inputs_of_each_series, unsigned threads = 1) {
    Journal journal(std::chrono::seconds(0));
    std::atomic<int> tasks = 0;
    for (const std::string& inputs : inputs_of_each_series) {
      std::ignore = journal.begin(folder, inputs);
      for (const char call : {'a', 'b'}) {
        const auto name_of = [&](std::size_t item) { return inputs + call + std::string(item, '\n'); };
        const std::vector<std::string> results =
            share_out(Execution{.threads = threads, .journal = &journal}.part(0, 1), 5,
                      [&](std::size_t item, unsigned) {
                        ++tasks;
                        return name_of(item);
                      });
        for (std::size_t item = 0; item < results.size(); ++item) EXPECT_EQ(results[item], name_of(item));
      }
    }
    return tasks;
  }

  const ScratchFile unique_name{""};
  const std::filesystem::path folder = unique_name.path() + "-results", file = folder / ".backbook-journal";
};

TEST_F(Resuming, RunsNoTaskTwice) {
  EXPECT_EQ(tasks_run({"first"}, 3), 10);
  EXPECT_EQ(tasks_run({"first", "second"}, 2), 10);
  EXPECT_EQ(tasks_run({"first", "second"}), 0);
}

TEST_F(Resuming, TakesNothingFromOtherInputs) {
  tasks_run({"first", "second"});
  EXPECT_EQ(tasks_run({"first", "other"}), 10);
  EXPECT_EQ(tasks_run({"other", "second"}), 20);
}

TEST_F(Resuming, MendsAJournalThatIsTornAnywhere) {
  tasks_run({"first"});
  const std::uintmax_t whole = std::filesystem::file_size(file);
  for (std::uintmax_t size = 0; size < whole; size += 251) {
    std::filesystem::resize_file(file, size);
    EXPECT_GT(tasks_run({"first"}), 0) << "torn at " << size;
    EXPECT_EQ(std::filesystem::file_size(file), whole) << "torn at " << size;
  }
  std::filesystem::resize_file(file, whole - 1);
  EXPECT_EQ(tasks_run({"first"}), 1);
  EXPECT_EQ(tasks_run({"first"}), 0);
}

TEST_F(Resuming, KeepsNothingOfACallWithinATask) {
  Journal journal(std::chrono::seconds(0));
  std::ignore = journal.begin(folder, "first");
  const Journal::Call outer(&journal, 1), inner(&journal, 1);
  inner.add(0, "result");
  EXPECT_FALSE(journal.holds_work());
}

TEST_F(Resuming, WritesNothingForAShortRun) {
  Journal journal(std::chrono::hours(1));
  std::ignore = journal.begin(folder, "first");
  Journal::Call(&journal, 1).add(0, "result");
  EXPECT_TRUE(std::filesystem::is_empty(folder));
}

}  // namespace
}  // namespace backbook
