#include <exadevs/text/detail/output_file.hpp>
#include <exadevs/text/detail/read.hpp>

#include "support.hpp"

#include <gmock/gmock.h>
#include <iconv.h>

#include <random>

namespace exadevs::text {
namespace {

using namespace std::literals;
using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

std::string convert(std::string text, const char* to, const char* from = "UTF-8") {
  iconv_t converter = iconv_open(to, from);
  std::string result(4 * text.size(), '\0');
  char* in = text.data();
  char* out = result.data();
  std::size_t in_left = text.size();
  std::size_t out_left = result.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) throw std::invalid_argument("cannot be written as "s + to);
  result.resize(result.size() - out_left);
  return result;
}

std::string refusal(const std::string& bytes, const std::string& encoding = {}) {
  return error_of([&] { decode(bytes, "f", encoding); });
}

TEST(Decode, ReadsEveryUnicodeFormWithAnyLineEnds) {
  const std::vector<std::string> pieces{"time", ",", "0.5", " ", "é", "Ж", "信", "一", "🚦", "\t"};
  const std::vector<std::string> line_ends{"\n", "\r\n", "\r"};
  std::mt19937 random(1);
  for (int trial = 0; trial < 200; ++trial) {
    std::string clean;
    std::string saved = trial % 2 == 0 ? "\uFEFF" : "";
    for (auto lines = 1 + random() % 8; lines > 0; --lines) {
      std::string line = "10,button,";
      for (auto count = random() % 6; count > 0; --count) line += pieces[random() % pieces.size()];
      clean += line + "\n";
      saved += line + line_ends[random() % line_ends.size()];
    }
    if (trial % 3 == 0) saved += '\x1A';
    for (const char* encoding : {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
      ASSERT_EQ(decode(convert(saved, encoding), "f"), clean) << encoding;
    }
  }
}

TEST(Decode, DropsTheMarksOfJoinedFiles) {
  EXPECT_EQ(decode("\uFEFFa\n\uFEFFb\n", "f"), "a\nb\n");
  EXPECT_EQ(decode("", "f"), "");
}

TEST(Decode, ReadsShortWesternFiles) {
  for (const char* value :
       {"café", "Größe", "señal", "2±1", "5µs", "20 °C", "à", "crème brûlée", "São João",
        "blåbær øl", "“open”", "5 €", "l’été", "ÉTÉ", "¿qué?", "m³", "café Größe señal"}) {
    const std::string text = "time,port,value\n1,a,"s + value + "\n";
    EXPECT_EQ(decode(convert(text, "CP1252"), "f"), text);
  }
}

TEST(Decode, AsksAboutShortFilesInOtherCodePages) {
  const std::vector<std::pair<std::string, const char*>> samples{
      {"кнопка", "CP1251"}, {"да", "CP1251"},
      {"кнопка", "KOI8-R"}, {"přechod červená", "CP1250"},
      {"Łódź", "CP1250"},   {"idő", "CP1250"},
      {"ışık", "CP1254"},   {"κουμπί", "CP1253"},
      {"ボタン", "CP932"},  {"按钮信号", "GBK"},
      {"버튼", "CP949"},    {"café", "MACINTOSH"},
      {"Größe", "CP850"},   {"señal", "MACINTOSH"}};
  for (const auto& [value, encoding] : samples) {
    const std::string text = "time,port,value\n1,a," + value + "\n";
    const std::string bytes = convert(text, encoding);
    EXPECT_THAT(refusal(bytes), AllOf(StartsWith("f:2: "), HasSubstr("name its encoding")))
        << value;
    EXPECT_EQ(decode(bytes, "f", encoding), text);
  }
}

TEST(Decode, DetectsTheCodePageOfLongerText) {
  const std::string russian =
      "Светофор переключается, когда пешеход нажимает кнопку и ждёт сигнала. Машины стоят перед "
      "переходом, пока горит красный свет, а затем снова начинают движение.\n";
  const std::string japanese =
      "歩行者がボタンを押すと、信号機はしばらくしてから青に変わります。車はその間、"
      "横断歩道の手前で止まって待たなければなりません。\n";
  for (const char* encoding : {"CP1251", "KOI8-R", "CP866"}) {
    EXPECT_EQ(decode(convert(russian, encoding), "f"), russian);
  }
  for (const char* encoding : {"CP932", "EUC-JP"}) {
    EXPECT_EQ(decode(convert(japanese, encoding), "f"), japanese);
  }
}

TEST(Decode, NamesTheLineOfDamagedText) {
  EXPECT_THAT(refusal("café\r\nb\r\ncaf\xE9\r\n"), StartsWith("f:3: this line is not valid UTF-8"));
  EXPECT_THAT(refusal("\uFEFFa\rcaf\xE9"), StartsWith("f:2: this line is not valid UTF-8"));
  EXPECT_THAT(refusal(convert("\uFEFFa\nb", "UTF-16LE") + "c"),
              StartsWith("f:2: this line is not valid UTF-16LE"));
  EXPECT_THAT(refusal("time,port\n1,button\0\n"s),
              StartsWith("f:2: this line holds control character 0"));
  EXPECT_THAT(refusal("a\n\x1A"
                      "b\n"),
              StartsWith("f:2: this line holds control character 26"));
}

TEST(Decode, ChecksANamedEncodingAndLetsAMarkOverruleIt) {
  EXPECT_THAT(refusal("a", "klingon"), StartsWith("unknown encoding 'klingon'"));
  EXPECT_THAT(refusal("a", "ascii//IGNORE"), StartsWith("unknown encoding"));
  EXPECT_THAT(refusal("a\n\xE9", "ascii"), StartsWith("f:2: this line is not valid ascii"));
  EXPECT_EQ(decode("\uFEFFé", "f", "cp1251"), "é");
  EXPECT_EQ(decode("abc", "f", "cp1258"), "abc");
}

TEST(Decode, NamesOtherFormats) {
  EXPECT_THAT(refusal("PK\x03\x04 sheet"), HasSubstr("spreadsheet (.xlsx"));
  EXPECT_THAT(refusal("\xD0\xCF\x11\xE0\xA1\xB1"), HasSubstr("spreadsheet (.xls)"));
  EXPECT_THAT(refusal("\177ELF\2\1\1\0\0\0\0\0"s), HasSubstr("binary"));
}

TEST(Decode, GivesValidUtf8OrAnInputErrorForAnyBytes) {
  const std::string alphabet = "ab \r\n\0\xFF\xFE\xC3\xA9\xE9\xED\xA0\x80\xF4\x90\xC0"s;
  std::mt19937 random(2);
  int accepted = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    std::string bytes(random() % 8, ' ');
    for (char& byte : bytes) byte = alphabet[random() % alphabet.size()];
    try {
      const std::string text = decode(bytes, "f");
      ASSERT_NO_THROW(convert(text, "UTF-16LE"));
      ASSERT_EQ(text.find_first_of("\r\0"s), text.npos);
      ++accepted;
    } catch (const InputError& error) {
      ASSERT_THAT(error.what(), StartsWith("f:"));
    }
  }
  EXPECT_GT(accepted, 300);
}

TEST(ReadText, ReadsUpToItsLimit) {
  const ScratchFile file("ab\r\n");
  EXPECT_EQ(read_text(file.path, 4), "ab\n");
  EXPECT_EQ(error_of([&] { read_text(file.path, 3); }),
            file.path.string() + ": the file is larger than the limit of 3 bytes.");
  EXPECT_THAT(error_of([] { read_text("/dev/zero", 1 << 20); }), HasSubstr("limit of 1 MiB"));
}

TEST(ReadText, SaysWhyAFileCannotBeRead) {
  EXPECT_EQ(error_of([] { read_text("/"); }), "/: this is a folder, not a file.");
  EXPECT_EQ(error_of([] { read_text("no/such.csv"); }),
            "no/such.csv: cannot read the file: No such file or directory.");
}

TEST(OutputFile, ReplacesTheFileWithAllThatIsWritten) {
  const ScratchFile file("old");
  OutputFile out(file.path);
  out.write("a");
  out.flush();
  EXPECT_EQ(read_text(file.path), "a");
  const std::string long_text(100'000, 'b');
  out.write(long_text);
  out.write("c");
  out.close();
  EXPECT_EQ(read_text(file.path), "a" + long_text + "c");
  EXPECT_THROW(out.write("d"), std::logic_error);
}

TEST(OutputFile, ReportsAFullDisk) {
  const std::string message = "/dev/full: cannot write the file: No space left on device";
  for (const auto finish : {&OutputFile::flush, &OutputFile::close}) {
    OutputFile out("/dev/full");
    out.write("a");
    EXPECT_EQ(error_of<std::system_error>([&] { (out.*finish)(); }), message);
  }
  OutputFile out("/dev/full");
  EXPECT_EQ(error_of<std::system_error>([&] { out.write(std::string(1 << 20, 'a')); }), message);
}

TEST(OutputFile, ReportsABadPath) {
  EXPECT_EQ(error_of([] { return OutputFile("no/such.csv"); }),
            "no/such.csv: cannot create the file: No such file or directory.");
}

}  // namespace
}  // namespace exadevs::text
