// Usage: solvency OUT [KEY=VALUE...]. Prints the mean solvency ratio of year 5; an empty OUT writes no files.
#include <backbook/backbook.hpp>
#include <cstdio>

int main(int argc, char** argv) {
  if (argc < 2) return 2;
  backbook::RunOptions options;
  options.out = argv[1];
  if (options.out.empty()) std::filesystem::current_path("/");  // As a host may, at any time.
  options.set.assign(argv + 2, argv + argc);
  try {
    const backbook::Summary summary = backbook::run("sharp-rise", options);
    const backbook::SummaryRow& row = summary.at("solvency_ratio", 5);
    std::printf("%s %.12g %.12g %.12g\n", std::string(backbook::version()).c_str(), row.mean, row.std_error,
                row.percentiles.at(0));
    return 0;
  } catch (const backbook::Error& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return error.kind() == backbook::Error::Kind::bad_input ? 2 : 3;
  }
}
