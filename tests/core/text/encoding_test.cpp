#include <gmock/gmock.h>

#include <random>

#include "core/text/decode.h"
#include "core/text/line_diff.h"

namespace pedigree {
namespace {

using namespace std::string_literals;

std::string widened(const std::string& narrow, bool isBigEndian) {
  std::string wide;
  for (const char c : narrow) wide += isBigEndian ? "\0"s + c : c + "\0"s;
  return wide;
}

TEST(Encoding, AnEditChangesOnlyItsOwnBytesInEveryEncoding) {
  const std::vector<std::function<std::string(const std::string&)>> files{
      [](const std::string& word) { return "# \xCF\xF0\xEE\r\n" + word + "\r\nend"; },
      [](const std::string& word) { return "# \x81\x8D\xE9\n" + word + "\n"; },
      [](const std::string& word) { return "\xEF\xBB\xBF# \xD0\x96\r\n" + word + "\r\n"; },
      [](const std::string& word) { return "a\r" + word + "\r\rb\r"; },
      [](const std::string& word) { return "a\nb\r\n" + word + "\r\n\n\r\nc\rd\n"; },
      [](const std::string& word) { return "\xFF\xFE" + widened("# \xE9\r\n" + word + "\r\n", false); },
      [](const std::string& word) { return "\xFE\xFF" + widened("# \xE9\r\n" + word + "\r\n", true); },
      [](const std::string& word) { return widened("# \xE9\n" + word, false); }};
  for (const auto& file : files) {
    std::string text = decode(file("old"));
    EXPECT_EQ(encodeLike(file("old"), text), file("old"));
    EXPECT_EQ(encodeLike(file("old"), text.replace(text.find("old"), 3, "newer")), file("newer"));
  }
}

TEST(Encoding, ANewLineEndsLikeTheOneAboveIt) {
  EXPECT_EQ(encodeLike("a\r\nb\nc", "0\na\n1\nb\n2\nc\n3\n"), "0\r\na\r\n1\r\nb\n2\nc\n3\n");
  EXPECT_EQ(encodeLike("", "\xD0\x96\n"), "\xD0\x96\n");
}

TEST(Encoding, ACharacterThatTheCodePageLacksIsNotReplaced) {
  EXPECT_EQ(encodeLike("\xE9\r\n", "\xC3\xA9\n\xD0\x96\n"), std::nullopt);
  EXPECT_EQ(withLineEndsOf("\xE9\r\n", "\xC3\xA9\n\xD0\x96\n"), "\xC3\xA9\r\n\xD0\x96\r\n");
}

TEST(Encoding, AnyTextReadsBackWhateverTheLineEndsOfItsFile) {
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  const auto madeOf = [&](const std::string& letters) {
    std::string text(random() % 24, ' ');
    for (char& c : text) c = letters[random() % letters.size()];
    return text;
  };
  for (int round = 0; round < 5000; ++round) {
    const std::string file = madeOf("ab\r\n");
    const std::string text = madeOf("ab\n");
    ASSERT_EQ(encodeLike(file, decode(file)), file);
    ASSERT_EQ(decode(encodeLike(file, text).value()), text);
  }
}

TEST(LineDiff, LinesAreMatchedBetweenEditsFarApart) {
  EXPECT_THAT(matchLines({"x", "a", "}", "b", "}", "y"}, {"a", "}", "new", "}", "b", "}"}),
              testing::ElementsAre(noLine, 0, 1, 4, 5, noLine));
}

TEST(LineDiff, AnEditOfTheTidyTextLeavesTheOtherLinesAsTheyWereWritten) {
  EXPECT_EQ(restoreSpacing("P{\n\tf(a,\n\t  b)\n\tg( x )\n\n\n\th\n}", "P {\n  f(a, b)\n  g(x)\n\n  h\n}\n",
                           "P {\n  f(a, b)\n  g(y)\n\n  h\n}\nQ\n"),
            "P{\n\tf(a,\n\t  b)\n  g(y)\n\n\n\th\n}\nQ\n");
}

}  // namespace
}  // namespace pedigree
