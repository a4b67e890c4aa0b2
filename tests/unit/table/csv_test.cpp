// Expected values are derived: each is what the cell says.
#include <gmock/gmock.h>

#include "read_column.hpp"

namespace backbook {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using TextPairs = std::vector<std::pair<std::string, std::string>>;

TEST(TableNumbers, AreReadAsPeopleWriteThem) {
  for (const auto& [cell, value] : TextPairs{{"1.234,5", "1234.5"},
                                             {"1,234.5", "1234.5"},
                                             {"1 234,5", "1234.5"},
                                             {"1\u202f234", "1234"},
                                             {"1'234.50", "1234.5"},
                                             {"1.234.567", "1234567"},
                                             {"12,34,567", "1234567"},
                                             {"0,125", "0.125"},
                                             {"1234,567", "1234.567"},
                                             {"-5,79E-05", "-5.79e-05"},
                                             {"1,234e3", "1234"},
                                             {"2,125 %", "0.02125"},
                                             {"25 bp", "0.0025"},
                                             {"(1,5)", "-1.5"},
                                             {"12-", "-12"},
                                             {"\u22123", "-3"},
                                             {"+.5", "0.5"},
                                             {"-0", "0"},
                                             {"1.000,00 \u20ac", "1000"},
                                             {"-$12", "-12"},
                                             {"=\"007\"", "7"},
                                             {"'-4", "-4"}}) {
    EXPECT_EQ(read_column("x;y\n" + cell + ";a\n"), value + " ") << cell;
  }
}

TEST(TableNumbers, OtherTextIsRefused) {
  for (const std::string cell :
       {"nan", "inf", "1e999", "0.0e-22110", "0x10", "1,2,3", "1.23.4", "12 34", "--1", "(-1)", "-", "1e",
        "1,234.567,8", "12abc", "#N/A", "1.5%%", "1,234 567"}) {
    EXPECT_THAT(read_column("x;y\n" + cell + ";1\n"), HasSubstr(":2: x: '" + cell + "' is not understood"));
  }
}

TEST(TableNumbers, TheDecimalMarkComesFromEvidence) {
  EXPECT_EQ(read_column("x;y\n1,234;a\n2,5;b\n"), "1.234 2.5 ");
  EXPECT_EQ(read_column("x;y\n1,234;a\n2.5;b\n"), "1234 2.5 ");
  EXPECT_EQ(read_column("x;y\n1.234;a\n2;0,03\n"), "1234 2 ");
  EXPECT_EQ(read_column("x;y\n1.234;1.5\n2,5;a\n"), "1234 2.5 ");  // A column that is read outweighs another.
  EXPECT_EQ(read_column("x,y\n1.234,\"0,5\"\n"), "1234 ");
  EXPECT_EQ(read_column("x,y\n1.234,a\n"), "1.234 ");
  EXPECT_EQ(read_column("x,id\n1.234,123.456.789\n"), "1.234 ");
  EXPECT_EQ(read_column("x\n0,5\n"), "0.5 ");
}

TEST(TableNumbers, AmbiguityNamesTheKeyThatSettlesIt) {
  for (const char* text :
       {"x;y\n1,234;1\n", "x\ty\n1.234\t1\n", "x,y\n\"1,234\",1\n", "x;y;z\n1,234;0.5;0,5\n"}) {
    EXPECT_THAT(read_column(text),
                AllOf(HasSubstr(":2: x: '1"), HasSubstr("ambiguous"), HasSubstr("book.decimal")));
  }
  EXPECT_EQ(read_column("x;y\n1,234;1\n", As::numbers, {.decimal = TableSource::Decimal::point}), "1234 ");
  EXPECT_EQ(read_column("x;y\n1,234;1\n", As::numbers, {.decimal = TableSource::Decimal::comma}), "1.234 ");
}

TEST(TableNumbers, ContradictionsAreRefused) {
  EXPECT_THAT(read_column("x;y\n0.5;1\n0,5;1\n"),
              HasSubstr(":3: x: '0,5' does not fit the decimal point that '0.5' in row 2"));
  EXPECT_THAT(read_column("x;y\n0.5;1\n", As::numbers, {.decimal = TableSource::Decimal::comma}),
              HasSubstr("book.decimal"));
  EXPECT_THAT(read_column("x\n$1\n\u20ac2\n"), HasSubstr("one currency"));
  EXPECT_THAT(read_column("Coupon (%)\n0.025\n", As::rates, {.columns = {{"x", "coupon (%)"}}}),
              HasSubstr("has no % sign"));
}

TEST(TableDates, AreReadAsPeopleWriteThem) {
  for (const std::string cell :
       {"2030-12-31", "2030/12/31", "31.12.2030", "12/31/2030", "31-12-2030", "20301231", "31 Dec 2030",
        "December 31st, 2030", "31. Dezember 2030", "31DEC2030", "31 d\u00e9c. 2030", "2030-12-31T00:00:00Z",
        "12/31/2030 12:00:00 AM", "2030 Dec 31", "31 dicembre 2030", "31-DIC-2030",
        "31 D\u00c9CEMBRE 2030"}) {
    EXPECT_EQ(read_column("x;y\n" + cell + ";1\n", As::dates), "2030-12-31 ") << cell;
  }
  for (const std::string cell : {"30.02.2030", "2030-13-01", "4784", "Dec 2030", "1 jui 2030", "soon",
                                 "0.1.2030", "1.0.2030", "99.99.2030", "20301331", "12340101", "-20301231",
                                 "1.2.203", "1.2.2030.4", "1 May June 2030", "31.12.20301"}) {
    EXPECT_THAT(read_column("x;y\n" + cell + ";1\n", As::dates), HasSubstr("expected a date")) << cell;
  }
  EXPECT_EQ(parse_iso_date("2028-02-29"), std::chrono::year(2028) / 2 / 29);
  EXPECT_FALSE(parse_iso_date("2027-02-29"));
  EXPECT_FALSE(parse_iso_date("01-02-2027"));
}

TEST(TableDates, TheOrderComesFromTheWholeColumn) {
  EXPECT_EQ(read_column("x\n01/02/2030\n13/02/2030\n", As::dates), "2030-2-1 2030-2-13 ");
  EXPECT_EQ(read_column("x\n01/02/2030\n02/13/2030\n", As::dates), "2030-1-2 2030-2-13 ");
  EXPECT_EQ(read_column("x\n01/01/2030\n", As::dates), "2030-1-1 ");
  EXPECT_THAT(read_column("x\n01/02/2030\n03/04/2030\n", As::dates),
              AllOf(HasSubstr("'01/02/2030' is ambiguous"), testing::Not(HasSubstr("03/04/2030"))));
  EXPECT_THAT(read_column("x\n01/02/2030\n2030-02-13\n", As::dates),
              AllOf(HasSubstr("ambiguous"), HasSubstr("book.dates")));
  EXPECT_EQ(read_column("x\n01/02/2030\n", As::dates, {.dates = TableSource::DateOrder::month_first}),
            "2030-1-2 ");
  EXPECT_THAT(read_column("x\n13/02/2030\n02/13/2030\n", As::dates),
              HasSubstr(":3: x: '02/13/2030' does not have the day first"));
}

TEST(TableDates, TwoDigitYearsNeedACentury) {
  const ScratchFile file("x\n31-Dec-10\n");
  EXPECT_THAT(read_column(file, As::dates), HasSubstr("four digits"));
  TableReader table({file.path()}, {"x"});
  ASSERT_TRUE(table.next());
  EXPECT_EQ(table.date(0, 2026), std::chrono::year(2110) / 12 / 31);
}

TEST(TableRows, NoneIsDroppedOrShifted) {
  for (const auto& [text, words] :
       TextPairs{{"id,x\na,1\nTotal,1\n", ":3: 'Total' looks like a totals row"},
                 {"id,x\na,1\nSource: our own\n", ":3: 'Source: our own' looks like a note"},
                 {"id,x\na,1\nid,x\n", ":3: this row repeats the header"},
                 {"id,x\na,\n", ":2: x: the cell is empty"},
                 {"id,x\na,0,03\n", ":2: the row has 3 cells and the header 2"},
                 {"id,x,\na,0,03\n", ":2: column 3 has no name, and may hold the end of the number 0,03"},
                 {"x,note\n1,\n1,5,\n", ":3: the row has 3 cells"},
                 {"x,id\n1,\"a\n2,b\n", ":2: a quote opens here"},
                 {"x,id\n1,\"a\n2,\"b\"\n", ":2: a quote opens here"},
                 {"x,y,x\n1,2,3\n", ":2: x: columns 1 and 3 are both named"},
                 {"Title\nx\n", ":2: there are no rows"},
                 {"\n\n", "is empty"},
                 {"Title\na,b\n1,2\n", ":2: there is no column 'x'; this row has 'a', 'b'"},
                 {"\xd0\xcf\x11\xe0", "is an xls workbook"}}) {
    EXPECT_THAT(read_column(text), HasSubstr(words)) << text;
  }
}

TEST(TableRows, TotalsAreKeptOnRequest) {
  const ScratchFile file("id,x\nTotal,1\n");
  TableReader table({file.path()}, {"x"});
  table.keep_totals();
  EXPECT_TRUE(table.next());
  EXPECT_NO_THROW(table.finish());
}

TEST(TableRows, AllProblemsComeAtOnce) {
  std::string text = "x,y\n1,\"two\nlines\"\n";
  for (int i = 0; i < 25; ++i) text += "bad,1\n";
  EXPECT_THAT(read_column(text), AllOf(HasSubstr(":4: x:"), HasSubstr(":23: x:"), Not(HasSubstr(":24:")),
                                       HasSubstr("and 5 more")));
}

TEST(TableColumns, GoByTheUsersNames) {
  EXPECT_EQ(
      read_column("x;R\u00dcCKKAUF WERT\n1;2\n", As::numbers, {.columns = {{"x", "r\u00fcckkauf_wert"}}}),
      "2 ");
  EXPECT_THAT(read_column("x,y\n1,2\n", As::numbers, {.columns = {{"xx", "y"}}}),
              HasSubstr("book.columns.xx: this table has no such column; expected one of x"));
  EXPECT_THAT(read_column("x,y\n1,2\n", As::numbers, {.columns = {{"x", "z"}}}),
              HasSubstr("there is no column 'z'"));
  EXPECT_EQ(name_key("Cash Value"), name_key("cashValue"));
  EXPECT_EQ(name_key("SKŁADKA"), name_key("składka"));
  EXPECT_EQ(name_key("СТАВКА"), name_key("ставка"));
  EXPECT_EQ(name_key("ZINSFUSS"), name_key("Zinsfuß"));
  EXPECT_NE(name_key("a×b"), name_key("a÷b"));
  EXPECT_NE(name_key("spread_A-"), name_key("spread_A"));
  EXPECT_NE(name_key("spot_1_0"), name_key("spot_10"));
}

TEST(TableColumns, NeedNotBeKnownBeforehand) {
  const ScratchFile file("Cases; March\na;b;c\n0,5;[1,2];\n");
  TableReader table({file.path()}, {});
  ASSERT_TRUE(table.next());
  EXPECT_EQ(table.find("B"), 1);
  EXPECT_THAT(table.unused_columns(), testing::ElementsAre("a", "c"));
  EXPECT_TRUE(table.is_number(0));
  EXPECT_FALSE(table.is_number(1) || table.is_number(2));
}

}  // namespace
}  // namespace backbook
