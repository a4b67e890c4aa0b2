// Expected values are derived: each is the text that was encoded.
#include <gmock/gmock.h>
#include <unicode/unistr.h>

#include "input/text_file.hpp"
#include "read_column.hpp"

namespace backbook {
namespace {

using testing::HasSubstr;

std::string encoded(const std::string& text, const char* encoding) {
  const icu::UnicodeString wide = icu::UnicodeString::fromUTF8(text);
  std::string bytes(4 * text.size(), '\0');
  bytes.resize(wide.extract(0, wide.length(), bytes.data(), bytes.size(), encoding));
  return bytes;
}

TEST(Encodings, WesternTextStaysWesternHoweverShort) {
  for (const std::string text :
       {"März", "€", "1,00 €", "à", "è", "età", "Rückkaufswert;Prämie", "qx (‰);âge", "für Fuß\u00a0",
        "Crédit Agricole\nSociété Générale\nNestlé\nTelefónica\nHermès", "Løbetid;Værdi;År",
        "¿Año;Póliza;Cupón?", "Face (£m);£100", "cœur;Zins¹;m³;così"}) {
    EXPECT_EQ(decode_text(encoded(text, "windows-1252"), "file"), text);
  }
}

TEST(Encodings, CentralEuropeanAndCyrillicTextIsFound) {
  for (const auto& [text, encoding] : std::map<std::string, const char*>{
           {"Składka;Wartość wykupu;Płeć\n1;2;mężczyzna\n", "windows-1250"},
           {"Počet smluv;Odkupní hodnota;Pojistné;Věk\n", "windows-1250"},
           {"segment;Wartość wykupu;Składka\nendowment;1;2\npension;3;4\n", "windows-1250"},
           {"Срок;Ставка\n1;2\n", "windows-1251"}}) {
    EXPECT_EQ(decode_text(encoded(text, encoding), "file"), text);
  }
}

TEST(Encodings, OthersMustBeStated) {
  for (const auto& [text, encoding] : std::map<std::string, const char*>{
           {"満期の金利と保険契約の件数", "Shift_JIS"}, {"Количество полисов и выкупная сумма", "KOI8-R"}}) {
    const std::string bytes = encoded("x\n" + text + "\n", encoding);
    EXPECT_THAT(read_column(bytes, As::text),
                HasSubstr(":2: is not text in UTF-8; save it as UTF-8, or set book.encoding"));
    EXPECT_EQ(read_column(bytes, As::text, {.encoding = encoding}), text + " ");
  }
}

TEST(Encodings, AMarkOutweighsTheOption) {
  EXPECT_EQ(read_column("\ufeffx\nŁódź\n", As::text, {.encoding = "windows-1250"}), "Łódź ");
}

TEST(Encodings, BytesThatDoNotFitAreRefusedWithTheirLine) {
  EXPECT_THAT(read_column("x\nf\xc3\xbcr\nM\xe4rz\n", As::text), HasSubstr(":3: is not text in UTF-8"));
  EXPECT_THAT(read_column("x\r\n1\r\n2\xc3", As::text, {.encoding = "utf-8"}),
              HasSubstr(":3: is not text in utf-8"));
  EXPECT_THAT(read_column("x\n1\n2\x81 \n", As::text, {.encoding = "sjis"}), HasSubstr(":3: is not text"));
  EXPECT_THAT(read_column(encoded("x\nДину\n", "cp1251"), As::text), HasSubstr(":2: is not text in UTF-8"));
  EXPECT_THAT(read_column(std::string("x\n1\n2\0003\n", 8)), HasSubstr(":3: is not text"));
}

TEST(Encodings, TheEvidenceMayComeLate) {
  std::string text = "x,y\n";
  while (text.size() < 500'000) text += "a,0123456789012345678901234567890123456789\n";
  EXPECT_THAT(read_column(text + "M\xe4rz,1\n\x1a", As::text), testing::EndsWith(" a März "));
}

TEST(Encodings, BlocksMayEndInACharacterOrALineEnd) {
  for (const char* encoding : {"UTF-8", "UTF-16LE", "UTF-16BE"}) {
    for (std::size_t shift = 1; shift <= 9; ++shift) {
      std::string written(shift, 'a'), expected = written;
      while (written.size() < 300'000) {
        written += "a\U0001f600\u00e4\r\n";
        expected += "a\U0001f600\u00e4\n";
      }
      const std::string bytes = encoded(written, encoding);
      EXPECT_EQ(encoding_of_file(ScratchFile(bytes).path(), {}).name, encoding) << shift;
      EXPECT_TRUE(decode_text(bytes, "file") == expected) << encoding << shift;
    }
  }
}

}  // namespace
}  // namespace backbook
