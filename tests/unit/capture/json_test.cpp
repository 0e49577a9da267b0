#include "base/hex.hpp"
#include "cts1/encoder.hpp"
#include "unit/capture/heard.hpp"

namespace groundpipe::test {
namespace {

const Bytes packet = cts1::encode_log("text");

std::string page_of(std::size_t count, std::string_view line_ending) {
    std::string page = fmt::format(R"({{{0}"next": null,{0}"results": [{0})", line_ending);
    for (std::size_t index = 1; index <= count; ++index) {
        page += fmt::format(R"({{"frame": "{}"}}{}{})", to_hex(packet), index < count ? "," : "", line_ending);
    }
    return page + "]}";
}

}  // namespace

TEST_CASE("a JSON page gives its packets wherever the stream is cut") {
    for_each_seed(20, [](Random& random) {
        const std::string page = page_of(200, "");

        const Heard heard = hear(page, random);

        CHECK(heard.packets == std::vector<Bytes>(200, packet));
        CHECK(heard.damage.empty());
    });
}

TEST_CASE("a JSON page on one line gives its packets before the line ends") {
    const Heard heard = hear_at_once(page_of(200, ""));

    CHECK(heard.before_the_end == 200);
}

TEST_CASE("the packets of a JSON page have the numbers of their lines") {
    const Heard heard = hear_at_once(page_of(2, "\r\n"));

    CHECK(heard.places == std::vector<std::uint64_t>{4, 5});
}

TEST_CASE("damaged JSON reads the same wherever the stream is cut") {
    for_each_seed(200, [](Random& random) {
        constexpr std::string_view marks = "{}[]\",:\\\r\n#";
        std::string pages = page_of(3, "\n") + page_of(100, "");
        for (int count = 0; count < 4; ++count) {
            pages[random.between(0, 300)] = marks[random.between(0, marks.size() - 1)];
        }

        const Heard heard = hear(pages, random);

        CHECK(heard == hear_at_once(pages));
    });
}

}  // namespace groundpipe::test
