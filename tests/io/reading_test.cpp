// Numbers, encodings and the formats of agents.
#include <gtest/gtest.h>

#include "io/base/numbers.hpp"
#include "pinmatch/io.hpp"
#include "support/oracles.hpp"

namespace pinmatch::test {
namespace {

using namespace std::string_literals;
using Fault = io::WholeNumber::Fault;

Agents agents_in(const std::string& bytes) { return read_agents({bytes, "in"}); }

Numbers frequencies_in(const std::string& bytes) {
  Numbers frequencies;
  const Agents agents = agents_in(bytes);
  for (const Covering::Group& run : agents.covering.runs()) {
    frequencies.insert(frequencies.end(), static_cast<std::size_t>(run.count), run.frequency);
  }
  return frequencies;
}

std::string complaint_about_agents(const std::string& bytes) {
  try {
    agents_in(bytes);
  } catch (const ReadError& failure) {
    return failure.what();
  }
  return "accepted";
}

std::string utf16(const std::string& latin1, bool little_endian) {
  std::string bytes;
  for (const char c : latin1) bytes += little_endian ? std::string{c, '\0'} : std::string{'\0', c};
  return bytes;
}

TEST(Numbers, EverySpellingOfAWholeNumberIsReadExactly) {
  for (const char* text : {"300", "+300", "300.", "300.000", "3e2", "3.0E+02", "0.3D3", "30000e-2", "0300"}) {
    EXPECT_EQ(io::read_whole(text).value, 300) << text;
    EXPECT_EQ(io::json_number(text), "300");
  }
  EXPECT_EQ(io::read_whole("-9.223372036854775808e18").value, INT64_MIN);
  EXPECT_EQ(io::read_whole("9007199254740993.0").value, 9007199254740993);
  EXPECT_TRUE(io::read_whole("-0.0e999999999999999999999"));
  EXPECT_EQ(io::json_number("-.050"), "-0.05");
  EXPECT_EQ(io::json_number("12.5e-30"), "1.25e-29");
}

TEST(Numbers, FaultsAreToldApart) {
  for (const char* text : {"", "-", ".", "e5", "1e", "1 2", "0x10", "nan", "--1", "1.2.3"}) {
    EXPECT_EQ(io::read_whole(text).fault, Fault::not_a_number) << text;
  }
  for (const char* text : {"2.5", "1e-1", "2.0000000000000000000001", "1e-999999999999999999999"}) {
    EXPECT_EQ(io::read_whole(text).fault, Fault::not_whole) << text;
  }
  for (const char* text : {"9223372036854775808", "1e19", "1e999999999999999999999"}) {
    EXPECT_EQ(io::read_whole(text).fault, Fault::too_large) << text;
  }
}

TEST(Numbers, ScalingIsExactAndKnowsHowDoublesPrint) {
  EXPECT_EQ(io::read_whole("19.99", 100).value, 1999);
  EXPECT_EQ(io::read_whole("-0.125", 8).value, -1);
  EXPECT_EQ(io::read_whole("2.9999999999999999e-01", 10).value, 3);
  EXPECT_EQ(io::read_whole("0.333", 3).fault, Fault::not_whole);
  EXPECT_EQ(io::read_whole("0.2999999999999991", 10).fault, Fault::not_whole);
  EXPECT_EQ(io::read_whole("4611686018427387904", 2).fault, Fault::too_large);
}

TEST(ReadAgents, OrdinarySpellingsGiveTheSameInstance) {
  const std::string table = "name,frequency,count\nZo\xeb,5,1\nbob,3,2\n";
  for (const std::string& bytes :
       {"5 3 3"s, "5,3,3,\n"s, "5\r3\r\r3"s, "# rota\n(5; 3X2) # done"s,
        "{5, 3\xc3\x97"
        "2, 9x0}"s,
        "\xef\xbb\xbf"
        "5.0\xc2\xa0 3e0x2\x1a"s,
        "5,3,\n3"s, R"({"id": {"a": 1}, "frequencies": [5, 3.0], "counts": [1, "2"], "visits": 2})"s, table,
        "\xff\xfe" + utf16(table, true), "\xfe\xff" + utf16(table, false), utf16(table, true),
        "Rota, spring;;\r\n\r\n Count ;NAME;Frequency;;\r\n1;\"Lee; \"\"A\"\"\nB\";5,0\r\n;;\r\n2;b;3;;\r\n"s,
        "\"A title with one quote\nfrequency\n5\n3\n3"s, R"({"frequencies": [50e-1, "3", 3]})"s,
        "frequency\n5\n# spare\n3\n3"s, "\tfrequency\n0\t5\n1\t3\n2\t3\n"s}) {
    EXPECT_EQ(frequencies_in(bytes), (Numbers{5, 3, 3})) << bytes;
  }
}

TEST(ReadAgents, ACodeFenceIsIgnoredAndLinesKeepTheirNumbers) {
  EXPECT_EQ(frequencies_in("\n```json\n{\"frequencies\":[1,3]}\n```\n"), (Numbers{1, 3}));
  EXPECT_PRED2(contains, complaint_about_agents("```\n1\n0\n```"), "in:3:");
}

TEST(ReadAgents, NamesFollowTheirAgents) {
  const Agents agents = agents_in("name,frequency,count\nZo\xeb,5,1\nnobody,4,0\n#2,3,2\n");
  EXPECT_EQ(agents.name_of(1), "Zo\xc3\xab");
  EXPECT_EQ(agents.name_of(3), "#2 2");
  const Agents joined = agents_in("name,frequency\nZo\xeb \x80,1\nZo\xc3\xab \xe2\x82\xac,1\n");
  EXPECT_EQ(joined.name_of(1), joined.name_of(2));
}

TEST(ReadAgents, BadInputSaysWhereAndWhy) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "in: there are no agents"},
      {"1\n2.5", "in:2: frequency \"2.5\" is not a whole number"},
      {"1\r\n\r\n0", "in:3: frequency \"0\" must be at least 1"},
      {"3x-1", "count \"-1\" must be at least 0"},
      {"3x", "neither a frequency nor FxC"},
      {"1 \x1b[2J", R"("\x1b" is neither)"},
      {"3x99999999\n4x2", "in:2: there are more than 100000000 agents"},
      {"[1, 3", "never closed"},
      {"[1] [3]", "after the closing bracket"},
      {"(1]", "closes no bracket"},
      {std::string(100000, '['), "inside the list"},
      {"1,500 2,500", "could be one number"},
      {"60,20\n64,24\n", "could be one number"},
      {"1\xc2\xa0"
       "500",
       "neither a frequency"},
      {"1 2 3 4 5 6 7\n8\0"s, "in:2: there is a zero byte"},
      {"\xff\xfe" + utf16("1\n2", true) + "3", "in:2: the text is not valid UTF-16LE"},
      {"name,frequency\na,1\nb,3\nTotal,4\n", "in:4: this looks like a row of totals"},
      {"name,frequency\na,1\nb,2.5\n", "in:3: frequency \"2.5\" is not a whole number"},
      {"name,frequency\na,\n", "in:2: the frequency is missing"},
      {"name,frequency\na,2,5\n", "in:2: the row has 3 cells"},
      {"frequency,count\n1,1\n2", "in:3: the row ends before column \"count\""},
      {"name,frequency\n\"a,1\nb,2\n", "in:2: a quote is opened and never closed"},
      {"name;frequency\na;1.000\n", "could be thousands"},
      {"frequency,Frequency\n1,2\n", "repeats"},
      {"{\"frequencies\":[1],\n\"visit\":3}", "in:2: unknown key \"visit\""},
      {R"({"frequencies":[1],"visits":0})", "from 1 to"},
      {R"({"frequencies":[1],"visits":9223372036854775807})", "from 1 to"},
      {R"({"frequencies":[1],"visits":"inf","switch_after":2})", "go together"},
      {R"({"frequencies":[1],"visits":2,"switch_after":2,"later_frequencies":[1]})", "only if"},
      {R"({"frequencies":[1],"switch_after":0,"later_frequencies":[1]})", "not after 0"},
      {R"({"frequencies":[1],"switch_after":2,"later_frequencies":[1,2]})", "one entry for each"},
      {R"({"frequencies":[1],"frequencies":[2]})", "given twice"},
      {R"({"frequencies":[1,3],"counts":[1]})", "differ in number"},
      {R"({"frequencies":[1,true]})", "not a number"},
      {R"({"frequencies":[3.0000000000000001]})", "not a whole number"},
      {R"({"frequencies":[1e17]})", "with all its digits"},
      {R"({"frequencies":[1e999]})", "too large"},
      {"{\"frequencies\":\n[1,", "in:2: bad JSON"},
      {"{\"id\":" + std::string(100000, '['), "nested too deeply"}};
  for (const auto& [bytes, complaint] : cases)
    EXPECT_PRED2(contains, complaint_about_agents(bytes), complaint);
}

}  // namespace
}  // namespace pinmatch::test
