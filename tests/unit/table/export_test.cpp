// Layouts, units and options of tables as other systems export them. Expected values are worked by hand.
#include <gmock/gmock.h>

#include "input/table/units.hpp"
#include "mortality/age_label.hpp"
#include "table/read_column.hpp"

namespace backbook {
namespace {

using testing::HasSubstr;

TEST(TableUnits, ComeFromAPlainHeading) {
  for (const std::string heading :
       {"x (%)", "X [in %]", "x in %", "x%", "x (% p.a.)", "x_pct", "x (percent)"})
    EXPECT_EQ(read_column(heading + ";y\n2,05;a\n", As::rates), "0.0205 ") << heading;
  EXPECT_EQ(read_column("x (\u2030)\n8.1\n", As::rates), "0.0081 ");
  EXPECT_EQ(read_column("x\n8.1\u2030\n", As::rates), "0.0081 ");
  EXPECT_EQ(read_column("x (bp)\n34\n", As::rates), "0.0034 ");
  EXPECT_EQ(read_column("x (%)\n2.5%\n1.5\n", As::rates), "0.025 0.015 ");
  for (const std::string heading :
       {"x (TEUR)", "x in Tsd. EUR", "x (EUR '000)", "x (thousands)", "x [k\u20ac]"})
    EXPECT_EQ(read_column(heading + ";y\n1,5;a\n"), "1500 ") << heading;
  EXPECT_EQ(read_column("x (EUR m)\n1.5\n"), "1500000 ");
  EXPECT_EQ(read_column("x (EUR)\n1.5\n"), "1.5 ");
}

TEST(TableUnits, AreNotGuessed) {
  for (const std::string heading : {"x (old)", "x (m)", "x 5%"})
    EXPECT_THAT(read_column(heading + "\n1\n"), HasSubstr("there is no column 'x'")) << heading;
  EXPECT_THAT(read_column("x (%)\n0.025\n0.03\n", As::rates),
              HasSubstr("set book.units.x to percent or plain"));
  EXPECT_EQ(read_column("x (%)\n0.025\n", As::rates, {.units = {{"x", CellUnit::plain}}}), "0.025 ");
  EXPECT_THAT(read_column("x\n3\n", As::rates, {.units = {{"x", CellUnit::months}}}),
              HasSubstr("is in months"));
}

TEST(TableUnits, TenorsAreYears) {
  for (const auto& [tenor, years] : std::vector<std::pair<std::string, double>>{{"10Y", 10},
                                                                                {"1 Yr", 1},
                                                                                {"6 Mo", 0.5},
                                                                                {"18M", 1.5},
                                                                                {"1Y6M", 1.5},
                                                                                {"2,5 Jahre", 2.5},
                                                                                {"73 days", 0.2}})
    EXPECT_EQ(tabular::read_tenor(tenor), years) << tenor;
  for (const std::string text : {"10", "Y", "-1Y", "1-2Y", "5Y-10Y", "6M - 1Y", "10 miles"})
    EXPECT_FALSE(tabular::read_tenor(text)) << text;
}

TEST(TableNames, MayRepeatWhereTheReadingIsClear) {
  EXPECT_EQ(read_column("id,x,id\na,1,b\n"), "1 ");
  EXPECT_EQ(read_column("x,y,x\n1,2,1\n"), "1 ");
  EXPECT_EQ(read_column("X,x\n9,1\n"), "1 ");
  EXPECT_EQ(read_column("x,x\n1,2\n", As::numbers, {.positions = {{"x", 1}}}), "2 ");
  EXPECT_EQ(read_column(",y\n1,2\n", As::numbers, {.columns = {{"x", ""}}}), "1 ");
  EXPECT_EQ(read_column("id,x,,\na,0.5,0.25,0.75\n"), "0.5 ");
}

TEST(TableHeaders, MayHaveNoRowOrSeveral) {
  EXPECT_EQ(read_column("1;2\n3;4\n", As::numbers, {.header_rows = 0, .positions = {{"x", 1}}}), "2 4 ");
  const std::string two_rows = "Title\nAge,Men,,Women,\n,q1,q2,q1,q2\n60,1,2,3,4\n";
  for (const auto& [name, value] :
       std::map<std::string, std::string>{{"Men / q2", "2 "}, {"Women / q1", "3 "}, {"Age", "60 "}})
    EXPECT_EQ(read_column(two_rows, As::numbers, {.header_rows = 2, .columns = {{"x", name}}}), value)
        << name;
}

TEST(TableRows, MayBeAlignedWithSpaces) {
  EXPECT_EQ(read_column("Rates by x and sex\n\n  id    x\n  --  ---\n   1  0.5\n  10 0.25\n"), "0.5 0.25 ");
  EXPECT_EQ(read_column("long name   x\nfund one    7\n"), "7 ");
  EXPECT_THAT(read_column("a  x  b\n1  2  3\n1     3\n"),
              HasSubstr(":3: the row has 2 cells and the header 3"));
}

TEST(TableOptions, ReplaceAndSelectCells) {
  EXPECT_EQ(read_column("x\nDE11\nFR11\nXL31\n1.0\n", As::text,
                        {.codes = {{"x", {{"??1?", "state"}, {"FR11", "other"}, {"1", "one"}}}}}),
            "state other XL31 one ");
  EXPECT_EQ(read_column("id;x\na;1,5\nb;\n", As::numbers, {.constants = {{"x", "2.5"}}}), "1.5 2.5 ");
  EXPECT_EQ(read_column("id,y\na,1\n", As::rates, {.constants = {{"x", "2%"}}}), "0.02 ");
  EXPECT_THAT(read_column("id,y\na,1\n", As::rates, {.constants = {{"x", "2"}}}),
              HasSubstr("book.constants.x gives that value"));
  EXPECT_EQ(read_column("Year,x\n2023,1\n2024,2\n", As::numbers, {.only = {{"year", {"2024"}}}}), "2 ");
  EXPECT_THAT(read_column("Year,x\n2023,1\n", As::numbers, {.only = {{"year", {"2024"}}}}),
              HasSubstr("such as '2023'"));
}

TEST(TableOptions, OnlyDropsNoRowWhoseCellsHaveShifted) {
  const TableSource life{.only = {{"fund", {"life"}}}};
  EXPECT_EQ(read_column("name,fund,x\nA,life,1\n\"B, Inc\",life,2\nC,health,4\n", As::numbers, life), "1 2 ");
  EXPECT_THAT(read_column("name,fund,x\nA,life,1\nB, Inc,life,2\n", As::numbers, life),
              HasSubstr(":3: the row has 4 cells and the header 3"));
}

TEST(TableDates, FirstsOfTheMonthSettleTheOrder) {
  EXPECT_EQ(read_column("x\n01.10.2018\n01.11.2018\n01.12.2018\n01.01.2019\n", As::dates),
            "2018-10-1 2018-11-1 2018-12-1 2019-1-1 ");
  EXPECT_EQ(read_column("x\n10/01/2018\n11/01/2018\n12/01/2018\n01/01/2019\n", As::dates),
            "2018-10-1 2018-11-1 2018-12-1 2019-1-1 ");
  EXPECT_THAT(read_column("x\n01.02.2018\n01.03.2018\n01.04.2018\n01.05.2018\n", As::dates),
              HasSubstr("ambiguous"));
  EXPECT_EQ(read_column("x\n47848\n", As::dates), "2030-12-31 ");
}

TEST(AgeLabels, AreOneYearWideOrOpen) {
  for (const auto& [label, age] : std::map<std::string, int>{{"110+", 110},
                                                             {"100 and over", 100},
                                                             {"100 u. \u00e4lter", 100},
                                                             {"0\u20131", 0},
                                                             {"under 1", 0},
                                                             {"Y_GE85", 85},
                                                             {"40 years", 40}})
    EXPECT_EQ(read_age_label(label), age) << label;
  for (const std::string label : {"1-4", "under 5", "old", "-3", "40.5"})
    EXPECT_FALSE(read_age_label(label)) << label;
}

TEST(Suggestions, NameOnlyWhatASlipCouldGive) {
  EXPECT_EQ(suggest("equitis", {"equities", "cash"}), "did you mean 'equities'?");
  EXPECT_EQ(suggest("AAA", {"AA", "BBB"}), "expected one of AA, BBB");
  EXPECT_EQ(suggest("spot_5", {"spot_1"}), "expected one of spot_1");
  EXPECT_EQ(suggest("female", {"male"}), "expected one of male");
}

}  // namespace
}  // namespace backbook
