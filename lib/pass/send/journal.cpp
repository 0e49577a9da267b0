#include "pass/send/journal.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

#include "base/lines.hpp"
#include "base/text.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::uint64_t version = 1;
const std::vector<std::string_view> kind_names{"start", "send", "status", "beacon", "reboot", "end"};

template <typename Enum>
std::optional<Enum> named(const std::vector<std::string_view>& names, std::string_view name) {
    const auto found = std::find(names.begin(), names.end(), name);
    return found != names.end() ? std::optional(static_cast<Enum>(found - names.begin())) : std::nullopt;
}

}  // namespace

Journal::Journal(const std::string& path) {
    make_directories(parent_of(path));
    file_ = File::open(path, O_RDWR | O_APPEND | O_CREAT);
    if (struct stat status{}; ::fstat(file_.fd(), &status) == 0 && S_ISREG(status.st_mode) &&
                              status.st_uid == ::geteuid() && (status.st_mode & (S_IRWXG | S_IRWXO)) != 0 &&
                              ::fchmod(file_.fd(), status.st_mode & S_IRWXU) != 0) {
        throw_errno("cannot make the journal private: " + path);
    }
    sync_directory(parent_of(path));
}

void Journal::append(std::span<const Event> events) {
    const std::unique_ptr<File, decltype([](const File* file) { file->unlock(); })> locked(&file_);
    file_.lock();
    const std::uint64_t size = file_.size();
    Buffer lines;
    // A line torn by a crash is ended, so that it cannot spoil the next.
    lines.append(size > 0 && file_.read_at(size - 1, 1) != "\n" ? "\n" : "");
    JsonWriter json(lines);
    for (const Event& event : events) {
        write_event(json, event);
    }
    try {
        file_.write(lines.view());
        file_.sync();
    } catch (const IoError& fault) {
        const bool undone = ::ftruncate(file_.fd(), static_cast<off_t>(size)) == 0 || file_.size() == size;
        throw IoError("journal: {}{}", fault.what(), undone ? "" : "; its last line may be incomplete");
    }
}

void write_event(JsonWriter& json, const Event& event) {
    json.open().field("v", version).field("event", kind_names[static_cast<std::size_t>(event.kind)]);
    json.key("time").time(event.time).field("run", event.run);
    if (event.kind == Event::Kind::send) {
        json.field("id", event.id)
            .field("tssent", event.tssent)
            .field("tsexec", event.tsexec)
            .field("command", event.command);
    } else if (event.kind == Event::Kind::status) {
        json.field("id", event.id)
            .field("status", name_of(event.status))
            .field("code", event.code)
            .field("text", event.text);
    } else if (event.kind == Event::Kind::beacon) {
        json.field("uptime_ms", event.uptime);
    }
    json.end_line();
}

bool apply_line(std::string_view line, JsonParser& parser, Ledger& ledger) {
    const JsonValue* object = parser.parse_object(line);
    if (object == nullptr) {
        return false;
    }
    const JsonValue& json = *object;
    if (json["v"].count() > version) {
        throw UsageError("it is of version {}, from a later release of groundpipe", *json["v"].count());
    }
    const auto kind = named<Event::Kind>(kind_names, json["event"].text());
    const auto status = named<Status>(status_names, json["status"].text());
    const auto time = parse_iso_time(json["time"].text());
    if (json["v"].count() != version || !kind || !time || (kind == Event::Kind::status && !status)) {
        return false;
    }
    const auto code = json["code"].count();
    ledger.apply({*kind, *time, std::string(json["run"].text()), std::string(json["id"].text()),
                  std::string(json["command"].text()), json["tssent"].count().value_or(0),
                  json["tsexec"].count().value_or(0), status.value_or(Status::unconfirmed),
                  code ? std::optional(static_cast<unsigned>(*code)) : std::nullopt,
                  std::string(json["text"].text()),
                  static_cast<std::uint32_t>(json["uptime_ms"].count().value_or(0))});
    return true;
}

void read_journal(const std::string& path, Ledger& ledger, const Notify& warn) {
    if (!path_exists(path)) {
        return;
    }
    const File file = File::open(path, O_RDONLY);
    JsonParser parser;
    LineSplitter lines([&](const Line& line) {
        try {
            if (!trim(line.text).empty() && (line.too_long || !apply_line(line.text, parser, ledger))) {
                warn(fmt::format("{}:{}: passing over a torn or damaged line", path, line.number));
            }
        } catch (const UsageError& fault) {
            throw UsageError("{}:{}: {}", path, line.number, fault.what());
        }
    });
    // Up to the size it has while no writer is in the middle of a line.
    file.lock();
    const std::uint64_t size = file.size();
    file.unlock();
    for (std::uint64_t offset = 0, block = 1U << 18U; offset < size; offset += block) {
        lines.feed(file.read_at(offset, std::min(block, size - offset)));
    }
    lines.finish();
}

}  // namespace groundpipe::pass
