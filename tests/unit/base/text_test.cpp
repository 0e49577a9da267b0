#include "base/text.hpp"

#include "base/lines.hpp"
#include "base/time.hpp"
#include "support/support.hpp"

namespace groundpipe::test {

using namespace std::string_literals;

TEST_CASE("lines are the same in every encoding and ending, wherever the stream is cut") {
    const std::vector<std::string> expected{"ab", "", "\U0001F680"};
    for (const std::string& stream :
         {"ab\n\n\U0001F680"s, "\uFEFFab\r\n\r\n\U0001F680\r\n"s, "ab\r\r\U0001F680\r"s,
          "\xFF\xFE\x61\0b\0\r\0\n\0\n\0\x3D\xD8\x80\xDE"s, "\0a\0b\0\n\0\n\xD8\x3D\xDE\x80"s,
          "\xFF\xFE\0\0a\0\0\0b\0\0\0\n\0\0\0\n\0\0\0\x80\xF6\x01\0"s}) {
        for_each_seed(20, [&](Random& random) {
            std::vector<std::string> lines;
            LineSplitter splitter([&](const Line& line) { lines.emplace_back(line.text); });
            random.in_pieces(stream, [&](std::string_view piece) { splitter.feed(piece); });
            splitter.finish();
            CHECK(lines == expected);
        });
    }
}

TEST_CASE("an endless line is reported once and reading goes on") {
    std::vector<std::string> seen;
    for_each_line(std::string(3 * max_line_size, 'a') + "\nnext", [&](const Line& line) {
        seen.push_back(fmt::format("{}:{}", line.number, line.too_long ? "long" : line.text));
    });
    CHECK(seen == std::vector<std::string>{"1:long", "2:next"});
}

TEST_CASE("comments end a line, but not inside parentheses or at a signature") {
    CHECK(strip_comment("  # all").empty());
    CHECK(strip_comment("f(a #b)#sha256=x! # why") == "f(a #b)#sha256=x!");
}

TEST_CASE("text for terminals has no control characters") {
    CHECK(printable("a\x1b[2J\n\xC2\x9B\xFF\u00e9") == "a\\x1b[2J\\n\\xc2\\x9b\\xff\u00e9");
}

TEST_CASE("times and durations") {
    constexpr std::uint64_t moment = 1797744272509;
    for (const char* text : {"2026-12-20T05:24:32.509Z", "2026-12-20 05:24:32.509", "2026-12-20T07:54:32.509+02:30",
                             "2026-12-20T052432.509Z", "2026/12/20 5:24:32.509 AM", "1797744272509", "+1m0.5s"}) {
        CHECK(parse_time(text, moment - 60'500) == moment);
    }
    CHECK(format_time(moment) == "2026-12-20T05:24:32.509Z");
    CHECK(contains(error_of([] { return parse_time("1797744272", 0); }), "Unix seconds"));
    CHECK(contains(error_of([] { return parse_time("01/02/2026 10:00", 0); }), "ambiguous"));
    CHECK(contains(error_of([] { return parse_time("1.79774E+12", 0); }), "rounded"));
    CHECK_FALSE(parse_iso_time("2026-02-30T00:00:00Z"));
    CHECK(parse_duration("1h30m") == 5'400'000);
    CHECK(format_duration(5'402'500) == "1h30m2.5s");
    for (const char* text : {"5", "", "-1s", "1s1h", "1.s"}) {
        CHECK_THROWS_AS(static_cast<void>(parse_duration(text)), InputError);
    }
}

}  // namespace groundpipe::test
