#include <gmock/gmock.h>

#include "input/text_file.hpp"
#include "read_column.hpp"
#include "workbook_file.hpp"

namespace backbook {
namespace {

using testing::HasSubstr;

/// Style 1 is a built-in date, 2 a custom one, and 3 a number with letters in its format.
WorkbookXml column_of_cells(const std::vector<std::string>& cells, const std::string& settings = "") {
  WorkbookXml xml{"<row><c t='s'><v>0</v></c></row>",
                  "<x:si><x:t>x</x:t></x:si><x:si><x:r><x:t>R&amp;</x:t></x:r><x:r><x:t>D</x:t></"
                  "x:r><x:rPh><x:t>no</x:t></x:rPh></x:si>",
                  "<numFmts><numFmt numFmtId='164' formatCode='dd\\.mm\\.yy'/><numFmt numFmtId='165' "
                  "formatCode='[Red]0 \"years\"'/></numFmts>"
                  "<cellXfs><xf/><xf numFmtId='14'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs>",
                  settings};
  for (const std::string& cell : cells) xml.rows += "<row>" + cell + "</row>";
  return xml;
}

std::string read_workbook(const WorkbookXml& xml, As kind = As::numbers) {
  const ScratchFile file("");
  write_workbook(file.path(), xml);
  return read_column(file, kind);
}

std::string workbook_bytes(const WorkbookXml& xml) {
  const ScratchFile file("");
  write_workbook(file.path(), xml);
  return read_bytes(file.path(), 1'000'000);
}

TEST(Workbook, ReadsNumbersAndText) {
  EXPECT_EQ(read_workbook(column_of_cells(
                {"<c><v>1.234</v></c>", "<c s='3'><v>7</v></c>", "", "<c><f>1+1</f><v>2</v></c>",
                 "<c t='inlineStr'><is><t> 0,5</t></is></c>", "<c t='str'><f>\"\"</f><v/></c>"})),
            "1.234 7 2 0.5 ");
  EXPECT_EQ(read_workbook(column_of_cells({"<c t='s'><v>1</v></c>"}), As::text), "R&D ");
}

TEST(Workbook, DecodesCharactersThatAreSpeltOut) {
  for (const auto& [spelt, text] :
       std::map<std::string, std::string>{{"a_x000D__x000a_b", "a\nb"},
                                          {"_x0141_\u00f3d_x017A_", "\u0141\u00f3d\u017a"},
                                          {"_xD83D__xDE00_", "\U0001f600"},
                                          {"_x005F_x0041_", "_x0041_"},
                                          {"q_x_x0041_", "q_xA"},
                                          {"_x00G1_ _x0041", "_x00G1_ _x0041"}}) {
    WorkbookXml xml =
        column_of_cells({"<c t='s'><v>2</v></c>", "<c t='inlineStr'><is><t>" + spelt + "</t></is></c>",
                         "<c t='str'><f>A1</f><v>" + spelt + "</v></c>"});
    xml.strings += "<si><t>" + spelt + "</t></si>";
    EXPECT_EQ(read_workbook(xml, As::text), fmt::format("{0} {0} {0} ", text));
  }
}

TEST(Workbook, ReadsXmlInAnyOfItsForms) {
  EXPECT_EQ(read_workbook(column_of_cells({"\n <y:c>\n  <y:v>1<!-- </row> -->2</y:v>\n </y:c>\n",
                                           "<c><v><![CDATA[3]]></v></c >",
                                           "<c xmlns:t='s' t = \"n\"><v>&#52;</v></c>"})),
            "12 3 4 ");
}

TEST(Workbook, RefusesEndlessNesting) {
  std::string cell = "<c/>";
  for (int level = 0; level < 70; ++level) {
    cell.insert(0, "<a>").append("</a>");
    EXPECT_THAT(read_workbook(column_of_cells({cell})),
                HasSubstr(level < 60 ? "there are no rows" : "is not valid XML"));
  }
}

TEST(Workbook, ReadsDatesFromBothOrigins) {
  // Derived: 1 January 2000 is day 36526, and the 1904 count runs 1462 days behind.
  EXPECT_EQ(
      read_workbook(column_of_cells({"<c s='1'><v>36526</v></c>", "<c s='2'><v>36527.5</v></c>"}), As::dates),
      "2000-1-1 2000-1-2 ");
  EXPECT_EQ(
      read_workbook(column_of_cells({"<c s='1'><v>35064</v></c>"}, "<workbookPr date1904='1'/>"), As::dates),
      "2000-1-1 ");
  EXPECT_THAT(read_workbook(column_of_cells({"<c s='1'><v>36526</v></c>"})),
              HasSubstr("formatted as a date"));
}

TEST(Workbook, RefusesResultsThatCannotBeTrusted) {
  EXPECT_THAT(read_workbook(column_of_cells({"<c t='e'><f>1/0</f><v>#DIV/0!</v></c>"})),
              HasSubstr("[One]:2: x: holds the error '#DIV/0!'"));
  EXPECT_THAT(read_workbook(column_of_cells({"<c><f>1+1</f><v/></c>"})), HasSubstr("no stored result"));
  for (const char* settings :
       {"<calcPr fullCalcOnLoad='1'/>", "<calcPr calcMode='manual' calcOnSave='0'/>"}) {
    EXPECT_THAT(read_workbook(column_of_cells({"<c><f>1+1</f><v>0</v></c>"}, settings), As::text),
                HasSubstr("may be stale"));
    EXPECT_EQ(read_workbook(column_of_cells({"<c><v>1</v></c><c><f>unused</f><v>0</v></c>"}, settings)),
              "1 ");
  }
}

TEST(Workbook, OnlyDoesNotGoByAFaultyCell) {
  const ScratchFile file("");
  write_workbook(file.path(), column_of_cells({"<c><v>1</v></c>", "<c t='e'><v>#N/A</v></c>"}));
  EXPECT_THAT(read_column(file, As::numbers, {.only = {{"x", {"1"}}}}),
              HasSubstr("[One]:3: x: holds the error '#N/A'"));
}

TEST(Workbook, ReadsASheetOfManyPieces) {
  std::vector<std::string> cells;
  std::string expected;
  for (int i = 0; i < 8000; ++i) {
    cells.push_back(fmt::format("<c><v>{}</v></c>", i));
    expected += fmt::format("{} ", i);
  }
  EXPECT_TRUE(read_workbook(column_of_cells(cells)) == expected);
}

TEST(Workbook, RefusesDamage) {
  for (const char* cell :
       {"<c t='s'><v>2</v></c>", "<c r='B2'/><c r='A2'/>", "<c r='ZZZZ2'/>", "<c><v>1</c>"}) {
    EXPECT_THAT(read_workbook(column_of_cells({cell})), HasSubstr("is not a sound xlsx workbook")) << cell;
  }
  std::string bytes = workbook_bytes(column_of_cells({"<c><v>12345</v></c>"}));
  EXPECT_THAT(read_column(bytes.substr(0, bytes.size() / 2)), HasSubstr("cannot be unpacked"));
  bytes[bytes.find("12345")] = '9';
  EXPECT_THAT(read_column(bytes), HasSubstr("cannot be unpacked"));
}

TEST(Workbook, RefusesMoreThanTheLimitBeforeUnpacking) {
  std::string bytes = workbook_bytes(column_of_cells({"<c><v>1</v></c>"}));
  constexpr std::size_t top_byte_of_unpacked_size = 27;
  bytes[bytes.find("PK\x01\x02") + top_byte_of_unpacked_size] = '\x7f';
  EXPECT_THAT(read_column(bytes), HasSubstr("limit of 2 GB"));
}

}  // namespace
}  // namespace backbook
