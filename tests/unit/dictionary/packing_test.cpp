#include "dictionary/packing.hpp"

#include "base/hex.hpp"
#include "base/text.hpp"
#include "dictionary/builder.hpp"
#include "support/support.hpp"

namespace groundpipe::test {

using namespace dictionary;

namespace {

std::string build(const std::string& definitions, std::string_view line, Remarks* remarks = nullptr) {
    Dictionary dictionary;
    dictionary.add_text("test.txt", "COMMAND T C BIG_ENDIAN\n" + definitions);
    Request request;
    parse_request(line, request);
    Remarks ignored;
    return to_hex(Builder(dictionary, {}).build(request, remarks != nullptr ? *remarks : ignored));
}

}  // namespace

TEST_CASE("an integer field gives its value back and leaves its neighbours alone") {
    for_each_seed(2000, [](Random& random) {
        const auto size = static_cast<std::int64_t>(random.between(2, 64));
        const bool is_signed = random.between(0, 1) == 0;
        const Layout layout{static_cast<std::int64_t>(random.between(72, 120)),
                            size,
                            {},
                            is_signed ? Type::signed_int : Type::unsigned_int,
                            random.between(0, 1) == 0 ? std::endian::big : std::endian::little};
        const Bytes before = random.bytes(24);
        const Integer value = Integer{load_le<std::uint64_t>(random.bytes(8)) >> (64 - size)} -
                              (is_signed ? Integer{1} << (size - 1) : 0);
        Bytes packet = before;
        pack(layout, value, packet);
        CHECK(same(unpack(layout, packet), value));
        pack(layout, unpack(layout, before), packet);
        CHECK(packet == before);
    });
}

TEST_CASE("integers and floats compare exactly") {
    CHECK(std::is_gt(compare(parse_value("9007199254740993"), parse_value("9007199254740992.0"))));
    CHECK(same(parse_value("010"), parse_value("1e1")));
    CHECK(to_string(parse_value("[010, -0x1, 2.5, 'a,b']")) == "[8, -1, 2.5, a,b]");
}

TEST_CASE("both syntaxes read quotes, arrays and comments") {
    const std::string definitions = "APPEND_ARRAY_PARAMETER A 8 UINT 16\nAPPEND_PARAMETER S 0 STRING ''";
    CHECK(build(definitions, "T C with A [1, 2], S 'x, #y' # why") == "0102782c202379");
    CHECK(build(definitions, "t c s=\"x, #y\" a=[1, 2]") == "0102782c202379");
    CHECK(build(definitions, "C S=007") == "0000303037");
    CHECK(contains(error_of([&] { return build(definitions, "T C with S a b"); }), "comma"));
    CHECK(contains(error_of([&] { return build(definitions, "T C S=a S=b"); }), "twice"));
}

TEST_CASE("a hazardous state is seen by default, under another name, and after truncation or conversion") {
    for (const auto& [extra, line] : {std::pair{"DEFAULT_VALUE 4", "T C"},
                                      {"", "T C P=SAME"},
                                      {"", "T C P=4.9"},
                                      {"POLY_WRITE_CONVERSION 0 10", "T C P=4.01"}}) {
        Remarks remarks;
        build(fmt::format("APPEND_PARAMETER P 8 UINT 0 9 0\nSTATE SAME 4\nSTATE FIRE 4 HAZARDOUS \"burns\"\n{}",
                          extra),
              line, &remarks);
        CHECK(remarks.hazards == std::vector<std::string>{"P FIRE is hazardous: burns"});
    }
}

TEST_CASE("a faulty definition names its file, line and cause") {
    for (const auto& [text, cause] :
         {std::pair{"APPEND_PARAMETR P 8 UINT 0 1 0", "did you mean 'APPEND_PARAMETER'"},
          {"APPEND_PARAMETER P 8 UINT 0 1", "too few"},
          {"APPEND_PARAMETER P 16 FLOAT 0 1 0", "32 or 64"},
          {"PARAMETER P 0 12 UINT 0 1 0 '' LITTLE_ENDIAN", "start of the packet"},
          {"APPEND_PARAMETER P 99999999999 BLOCK ''", "limit"},
          {"APPEND_ARRAY_PARAMETER P 1 UINT 9000000", "limit"},
          {"STATE A 1", "must follow"},
          {"SELECT_COMMAND T D", "no command"}}) {
        const std::string message = error_of([&, line = text] { return build(line, "T C"); });
        CAPTURE(message);
        CHECK(message.starts_with("test.txt:2: "));
        CHECK(contains(message, cause));
    }
}

TEST_CASE("format strings cannot do more than format") {
    CHECK(format_value("0x%04X", Integer{255}) == "0x00FF");
    CHECK(format_value("%.1f%%", 2.25) == "2.2%");
    CHECK(format_value("%n%s%s", Integer{1}) == "1");
    CHECK(format_value("%999999999d", Integer{1}) == "1");
}

}  // namespace groundpipe::test
