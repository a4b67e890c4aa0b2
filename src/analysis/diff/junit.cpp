#include "analysis/diff/junit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unicode/unistr.h>

#include <pugixml.hpp>
#include <sstream>

#include "analysis/words.hpp"
#include "input/errors.hpp"

namespace backbook::analysis {
namespace {

/// XML cannot hold most control characters, even escaped, nor the noncharacters U+FFFE and U+FFFF, nor bytes
/// that are not UTF-8, as in a file name from another code page.
std::string xml_text(const std::string& raw) {
  std::string text;
  icu::UnicodeString::fromUTF8(raw).toUTF8String(text);
  for (const std::string_view noncharacter : {"\uFFFE", "\uFFFF"}) {
    for (std::size_t at = 0; (at = text.find(noncharacter, at)) != std::string::npos;)
      text.replace(at, noncharacter.size(), "\uFFFD");
  }
  return without_controls(text);
}

void add_test(pugi::xml_node suite, const std::string& name, const char* outcome,
              const std::string& message) {
  pugi::xml_node test = suite.append_child("testcase");
  test.append_attribute("classname") = suite.attribute("name").value();
  test.append_attribute("name") = xml_text(name).c_str();
  if (!message.empty()) {
    pugi::xml_node detail = test.append_child(outcome);
    detail.append_attribute("message") = xml_text(message.substr(0, message.find('\n'))).c_str();
    detail.text() = xml_text(message).c_str();
  }
}

void add_totals(pugi::xml_node node) {
  node.append_attribute("tests") = node.select_nodes(".//testcase").size();
  node.append_attribute("failures") = node.select_nodes(".//failure").size();
  node.append_attribute("errors") = 0;
}

}  // namespace

std::string junit_xml(const DiffFindings& findings) {
  pugi::xml_document document;
  pugi::xml_node root = document.append_child("testsuites");
  root.append_attribute("name") = "backbook diff";
  for (const FileFindings& file : findings.files) {
    pugi::xml_node suite = root.append_child("testsuite");
    suite.append_attribute("name") = xml_text(file.name).c_str();
    add_test(suite, "rows and columns", file.skipped.empty() ? "failure" : "skipped",
             fmt::format("{}{}", file.skipped, fmt::join(file.mismatches, "\n")));
    for (const auto& [metric, found] : file.metrics) {
      const Difference& worst = found.worst;
      add_test(suite, metric, "failure",
               found.differing == 0 ? ""
                                    : fmt::format("{} of {} differ; worst at {}, {}: {} in A, {} in B",
                                                  found.differing, counted(found.compared, "value"),
                                                  worst.row, worst.column, worst.a, worst.b));
    }
    add_totals(suite);
  }
  add_totals(root);
  std::ostringstream text;
  document.save(text, "  ");
  return text.str();
}

}  // namespace backbook::analysis
