#include <exadevs/text/detail/csv.hpp>
#include <exadevs/text/detail/table.hpp>

#include "support.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <random>

namespace exadevs::text {
namespace {

using testing::StartsWith;
using Cells = std::vector<std::string>;
using Rows = std::vector<Cells>;

const std::vector<Column> events{
    {.name = "time", .synonyms = {"t"}, .recognises = is_number},
    {.name = "port"},
    {.name = "value", .required = false},
};
const std::vector<Column> partition{{.name = "model"}, {.name = "rank", .recognises = is_number}};

Rows rows(const std::string& text, const std::vector<Column>& columns = events) {
  Rows result;
  Table(text, "f", columns).for_each_row([&](const Row& row) { result.push_back(row.cells); });
  return result;
}

std::string table_refusal(const std::string& text, const std::vector<Column>& columns = events) {
  return error_of([&] { rows(text, columns); });
}

// The plain form of the first time in a file with the given times, or the error.
std::string first_time(const Cells& times, char separator = ';') {
  std::string text = std::string("time") + separator + "port\n";
  for (const std::string& time : times)
    text.append("\"").append(time) += {'"', separator, 'a', '\n'};
  const Table table(text, "f", events);
  try {
    return table.plain_number({2, {times.front()}}, 0);
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST(Table, ReadsTheSameRowsFromEveryForm) {
  for (const char* text : {
           "time,port,value\n1,a,x\n2,b,\n",
           "1,a,x\n2,b",
           "1, a, x\n2, b\n",
           "  1   a\tx \n  2   b\n",
           "sep=|\ntime|port|value\n1|a|x\n2|b|\n",
           "\"sep=;\"\n1;a;x\n2;b\n",
           "Value\tT\tPORT \nx\t1\ta\n\t2\tb\n",
           "Events by time and port\n\ntime port value\n1 a x\n2 b\n",
           "Crossing, Monday\nExported,2024-01-05\n,,\ntime,port,value\n1,a,x\n2,b\n",
           ",time,port,value,note\n0,1,a,x,first\n1,2,b,,second\n",
           "# port time value\na 1 x\nb 2\n",
           "time;port;value;;\n1\u00A0;a;x;;\n;;;;\n\n# two\n2;b;;;\n;;\n",
           "time,port,value\n1,a,x\ntime,port,value\n2,b\n",
           "t,time,port,value\n9,1,a,x\n9,2,b\n",
       }) {
    EXPECT_EQ(rows(text), (Rows{{"1", "a", "x"}, {"2", "b", ""}})) << text;
  }
}

TEST(Table, HasNoRowsWithoutData) {
  for (const char* text : {"# nothing\n", "time,port\n", "sep=;\n"}) {
    EXPECT_EQ(rows(text), Rows{}) << text;
  }
  EXPECT_THAT(table_refusal("\n \n"), StartsWith("f:1: the file is empty"));
}

TEST(Table, FindsTheSeparatorWithoutAHeader) {
  EXPECT_EQ(rows("1,5;a;2,5"), (Rows{{"1,5", "a", "2,5"}}));
  EXPECT_EQ(rows("1,5 a 2"), (Rows{{"1,5", "a", "2"}}));
  EXPECT_EQ(rows("1,a,x;y z"), (Rows{{"1", "a", "x;y z"}}));
  EXPECT_EQ(rows("1,time,port"), (Rows{{"1", "time", "port"}}));
  EXPECT_EQ(rows("my model, 3", partition), (Rows{{"my model", "3"}}));
  EXPECT_EQ(rows("model,3", partition), (Rows{{"model", "3"}}));
}

TEST(Table, KeepsLineNumbersAndComments) {
  const ScratchFile file("# format 1;;\r\ntime;port\r\n1;\"a\r\n# b\"\r\n\r\n #end\r\n2;c");
  const Table table = read_table(file.path, events);
  std::vector<std::size_t> lines;
  table.for_each_row([&](const Row& row) { lines.push_back(table.place(row).line); });
  EXPECT_THAT(lines, testing::ElementsAre(3, 7));
  EXPECT_THAT(table.comments(), testing::ElementsAre(testing::FieldsAre(1, "format 1"),
                                                     testing::FieldsAre(6, "end")));
}

TEST(Table, RefusesAFaultyHeader) {
  EXPECT_EQ(table_refusal("tiem,port,value\n1,a,2"),
            "f:1: unknown column 'tiem'. Did you mean 'time'?");
  EXPECT_EQ(table_refusal("Title\ntime;prot\n1;a"),
            "f:2: unknown column 'prot'. Did you mean 'port'?");
  EXPECT_EQ(table_refusal("time,port,valeu\n1,a,2"),
            "f:1: unknown column 'valeu'. Did you mean 'value'?");
  EXPECT_EQ(table_refusal("modle,rnak\na,1", {{"model"}, {"rank"}}),
            "f:1: unknown column 'modle'. Did you mean 'model'?");
  EXPECT_THAT(table_refusal("time (ms),port\n1,a"), StartsWith("f:1: unknown column 'time (ms)'"));
  EXPECT_THAT(table_refusal("time\n1"), StartsWith("f:1: the header has no 'port' column"));
  EXPECT_THAT(table_refusal("time,value\n1,2"), StartsWith("f:1: the header has no 'port' column"));
  EXPECT_THAT(table_refusal("time,port,load\n1,a,2"),
              StartsWith("f:1: the header has an unknown column 'load'"));
  EXPECT_THAT(table_refusal("time,port,Time\n"),
              StartsWith("f:1: the header has more than one 'time'"));
  EXPECT_THAT(table_refusal("Zeit,Tor,Wert\n1,a,2"), StartsWith("f:1: 'Zeit,Tor,Wert' is neither"));
}

TEST(Table, NeverDropsARowAsATitleOrComment) {
  for (const char* row : {"1,a,2", "1,a", "a,1", "1;a;2", "O.5,a,2"}) {
    EXPECT_THAT(table_refusal(std::string(row) + "\nport,time,value\nb,2,3"),
                StartsWith("f:1: this line above the header"));
  }
  EXPECT_THAT(table_refusal("1\n2,b,3"), StartsWith("f:1: '1' is neither"));
  EXPECT_THAT(table_refusal("value,port,time\n#ff0000,a,1"),
              StartsWith("f:2: this line could be a comment"));
  EXPECT_EQ(rows("time,port\n#N/A,a\n#DIV/0!,b\n#3,c"),
            (Rows{{"#N/A", "a", ""}, {"#DIV/0!", "b", ""}}));
}

TEST(Table, RefusesAFaultyRow) {
  EXPECT_THAT(table_refusal("1,a,2\n1,5,a,2"),
              StartsWith("f:2: this row has 4 cells, but the table has 3"));
  EXPECT_EQ(table_refusal("1,a,2\n\n2,,3"), "f:3: this row has no value for 'port'.");
  EXPECT_EQ(table_refusal("1,a,2\n2,b,\"x\n3,c,y\n"), "f:2: a quote in this row is never closed.");
  EXPECT_THAT(table_refusal("1,a,2\n2,b,\"x\"y"), StartsWith("f:2: text follows a closing quote"));
  EXPECT_THAT(table_refusal("1,a,2\n2,b" + std::string(20'000, ',')),
              StartsWith("f:2: this row has more cells than"));
}

TEST(Table, ReadsRandomTablesInRandomForms) {
  const Cells pieces{"a", "7", ",", ";", " ", "\t", "\n", "\"", "#", "é", "time"};
  std::mt19937 random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const char separator = ",;\t "[random() % 4];
    const bool has_header = random() % 3 != 0;
    std::vector<std::size_t> order{0, 1, 2};
    if (has_header) std::shuffle(order.begin(), order.end(), random);

    std::string text = has_header && random() % 2 == 0 ? "Arrivals\n\n" : "";
    const auto write = [&](const Cells& cells) {
      for (const std::size_t column : order) {
        const std::string field = csv_field(cells[column]);
        const bool needs_quotes = field.find(' ') != field.npos && !field.starts_with('"');
        const char* quote = needs_quotes ? "\"" : "";
        text.append(quote).append(field).append(quote).push_back(
            column == order.back() ? '\n' : separator);
      }
      if (random() % 4 == 0) text += random() % 2 == 0 ? "\n" : "# note\n";
    };
    if (has_header) write({"Time", "PORT", "value"});
    Rows expected(1 + random() % 4);
    for (Cells& cells : expected) {
      cells = {std::to_string(random() % 100), "in", ""};
      for (auto count = 1 + random() % 4; count > 0; --count)
        cells[2] += pieces[random() % pieces.size()];
      write(cells);
    }
    ASSERT_EQ(rows(text), expected) << text;
  }
}

TEST(Table, GivesWholeRowsOrALineNumberForAnyText) {
  const Cells pieces{"time", "port", "1",  "1,5", ",",    ";",    " ",
                     "\t",   "\n",   "\"", "#",   "sep=", "1,a\n"};
  std::mt19937 random(2);
  std::size_t accepted = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    std::string text;
    for (auto count = random() % 10; count > 0; --count) text += pieces[random() % pieces.size()];
    try {
      for (const Cells& cells : rows(text)) {
        ASSERT_FALSE(cells.at(0).empty() || cells.at(1).empty()) << text;
        ++accepted;
      }
    } catch (const InputError& error) {
      ASSERT_THAT(error.what(), testing::ContainsRegex("^f:[0-9]+: ")) << text;
    }
  }
  EXPECT_GT(accepted, 100);
}

TEST(PlainNumber, TurnsDecimalCommasIntoPoints) {
  EXPECT_EQ(first_time({"-2,5"}), "-2.5");
  EXPECT_EQ(first_time({"0,125"}), "0.125");
  EXPECT_EQ(first_time({"1,234", "2,5"}), "1.234");
  EXPECT_EQ(first_time({"1,5E-03"}), "1.5E-03");
  EXPECT_EQ(first_time({"2,5±0,5"}), "2.5±0.5");
  EXPECT_EQ(first_time({"00:01:30,5"}), "00:01:30.5");
  EXPECT_EQ(first_time({"2,5 min"}), "2.5 min");
}

TEST(PlainNumber, LeavesOtherCellsAlone) {
  for (const char* cell : {"1.23", "1/3", "[1,3]", "1+max(1,2)", "inf", "a,b"}) {
    EXPECT_EQ(first_time({cell}), cell);
  }
  EXPECT_EQ(first_time({"1.5", "2,5"}), "1.5");
  EXPECT_EQ(first_time({"1.234", "2.5"}), "1.234");
  EXPECT_EQ(first_time({"1.234"}, '\t'), "1.234");
}

TEST(PlainNumber, RefusesWhatCouldBeThousands) {
  EXPECT_EQ(first_time({"1.234", "2,5"}),
            "f:2: '1.234' is ambiguous beside the file's decimal commas. Write 1234 or 1.2340.");
  EXPECT_THAT(first_time({"1.234"}), StartsWith("f:2: '1.234' is ambiguous"));
  EXPECT_THAT(first_time({"1,234"}), StartsWith("f:2: '1,234' is ambiguous"));
  EXPECT_THAT(first_time({"1,234", "2,5", "2.5"}), StartsWith("f:2: '1,234' is ambiguous"));
  EXPECT_THAT(first_time({"1,5"}, ','), StartsWith("f:2: '1,5' has a comma in a comma-separated"));
  for (const char* cell : {"1,234.5", "1.234,5", "1.234.567", "1 234", "1\u00A0234,5", "1'234"}) {
    EXPECT_THAT(first_time({cell}), testing::HasSubstr("has thousands separators")) << cell;
  }
}

TEST(CsvField, QuotesOnlyWhereNeeded) {
  EXPECT_EQ(csv_field(""), "");
  EXPECT_EQ(csv_field("top.a[1]"), "top.a[1]");
  EXPECT_EQ(csv_field("a,b"), "\"a,b\"");
  EXPECT_EQ(csv_field("a\"b"), "\"a\"\"b\"");
  EXPECT_EQ(csv_field("a\r\nb"), "\"a\r\nb\"");
}

TEST(CsvField, KeepsFormulasAsTextAndNumbersAsNumbers) {
  for (const std::string formula : {"=1+1", "+A1", "-1+2", "@SUM(A1)", "-", "-1/A1", "-1e"}) {
    EXPECT_EQ(csv_field(formula), "'" + formula);
  }
  EXPECT_EQ(csv_field("\t=f(1,2)"), "\"'\t=f(1,2)\"");
  for (const char* number : {"-3", "+3", "-1/3", "-0.5", "-.5", "-2.5e-9"}) {
    EXPECT_EQ(csv_field(number), number);
  }
}

}  // namespace
}  // namespace exadevs::text
