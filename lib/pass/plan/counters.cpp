#include "pass/plan/counters.hpp"

#include <fcntl.h>

#include "base/error.hpp"
#include "base/text.hpp"
#include "framing/space_server.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::string_view version = "1";
constexpr std::size_t record_size = 128;
// A value is synced to disk only when it passes the ceiling synced before, which is then raised by this much.
// After a power cut, counting resumes from the ceiling.
constexpr std::uint64_t lease = 10'000;

// "groundpipe-NAME VERSION VALUE...", padded to a fixed size so that a rewrite never changes the file's length.
class CounterFile {
public:
    CounterFile(const std::string& state_dir, const std::string& name) : tag_("groundpipe-" + name) {
        make_directories(state_dir);
        file_ = File::open(state_dir + "/" + name, O_RDWR | O_CREAT);
        file_.lock();
        text_ = file_.read_at(0, record_size);
        rest_ = trim(text_);
        if (!is_new() && (word() != tag_ || word() != version)) {
            fail();
        }
    }

    [[nodiscard]] bool is_new() const { return text_.empty(); }
    std::string_view word() { return take_until(rest_, ' '); }

    std::uint64_t number() {
        const auto value = is_new() ? 0 : parse_int<std::int64_t>(word());
        if (!value || *value < 0) {
            fail();
        }
        return *value;
    }

    void write(const std::string& values, bool durably) const {
        file_.write_at(0, fmt::format("{:<{}}\n", fmt::format("{} {} {}", tag_, version, values), record_size - 1));
        if (durably) {
            file_.sync();
        }
        if (durably && is_new()) {
            sync_directory(parent_of(file_.name()));
        }
    }

private:
    [[noreturn]] void fail() const {
        throw IoError("{} is damaged or from a later release; check the clock, then delete the file", file_.name());
    }

    std::string tag_;
    File file_;
    std::string text_;
    std::string_view rest_;
};

}  // namespace

std::uint64_t reserve_tssents(const std::string& state_dir, std::uint64_t count, Millis now,
                              std::string_view boot) {
    CounterFile file(state_dir, "tssent");
    const std::uint64_t last = file.number();
    const std::uint64_t ceiling = file.number();
    const bool same_boot = !boot.empty() && file.word() == boot;
    const std::uint64_t first = std::max<std::uint64_t>(std::max<Millis>(now, 0), (same_boot ? last : ceiling) + 1);
    const std::uint64_t end = first + count - 1;
    const bool renew = end > ceiling;
    file.write(fmt::format("{} {} {}", end, renew ? end + (boot.empty() ? 0 : lease) : ceiling, boot), renew);
    return first;
}

std::string boot_id() {
    const File file(::open("/proc/sys/kernel/random/boot_id", O_RDONLY | O_CLOEXEC), "the boot id");
    return file.is_open() ? std::string(trim(file.read_at(0, 40))) : "";
}

std::uint8_t next_tel_id(const std::string& state_dir) {
    CounterFile file(state_dir, "tel-id");
    const std::uint64_t id = file.number() % space_server::first_resumable_id;
    file.write(std::to_string((id + 1) % space_server::first_resumable_id), file.is_new());
    return static_cast<std::uint8_t>(id);
}

}  // namespace groundpipe::pass
