#include "pass/send/journal.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

#include "base/lines.hpp"
#include "base/text.hpp"
#include "pass/send/default_mission.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::uint64_t version = 2;
// In the order of the enumerators.
const std::vector<std::string_view> kind_names{"start", "send",    "status",  "beacon", "reboot", "end",
                                               "plan",  "unsent",  "receipt", "aired",  "clash",  "suspect",
                                               "hold",  "release", "uptime",  "failure"};
// A writer holds the lock for one write and one sync.
constexpr Millis lock_patience = 10'000;

template <typename Enum>
std::optional<Enum> named(const std::vector<std::string_view>& names, std::string_view name) {
    const auto found = std::find(names.begin(), names.end(), name);
    return found != names.end() ? std::optional(static_cast<Enum>(found - names.begin())) : std::nullopt;
}

class Lock {
public:
    explicit Lock(const File& file) : file_(file) {
        const Millis deadline = steady_clock() + lock_patience;
        while (!file.try_lock()) {
            if (errno != EWOULDBLOCK) {
                throw_errno("cannot lock " + file.name());
            }
            if (steady_clock() >= deadline) {
                throw IoError("another program has kept the journal {} locked for {}", file.name(),
                              format_duration(lock_patience));
            }
            ::usleep(1000);
        }
    }
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;
    ~Lock() { file_.unlock(); }

private:
    const File& file_;
};

// The size at a moment when no writer is in the middle of a line.
std::uint64_t settled_size(const File& file) {
    const Lock lock(file);
    return file.size();
}

void write_details(JsonWriter& json, const Event& event) {
    switch (event.kind) {
        case Event::Kind::start:
            json.field("afresh", event.afresh);
            break;
        case Event::Kind::send:
            json.field("tssent", event.tssent).field("tsexec", event.tsexec).field("command", event.command);
            break;
        case Event::Kind::status:
            json.field("status", name_of(event.status)).field("code", event.code).field("text", event.text);
            break;
        case Event::Kind::beacon:
        case Event::Kind::uptime:
            json.field("uptime_ms", event.uptime);
            break;
        case Event::Kind::failure:
            json.field("tssent", event.tssent).field("code", event.code).field("text", event.text);
            break;
        case Event::Kind::reboot:
            json.field("tsexec", event.tsexec);
            break;
        default:
            break;
    }
}

std::optional<Event> parse_event(std::string_view line, JsonParser& parser) {
    const JsonValue* object = parser.parse_object(line);
    if (object == nullptr) {
        return std::nullopt;
    }
    const JsonValue& json = *object;
    const std::uint64_t its_version = json["v"].count().value_or(0);
    const auto kind = named<Event::Kind>(kind_names, json["event"].text());
    if (its_version > version) {
        throw UsageError("it is of version {}, from a later release of groundpipe", its_version);
    }
    // To pass over an event that is not understood could run a command twice.
    if (its_version == version && !kind) {
        throw UsageError("the event {} is from a later release of groundpipe", quote(json["event"].text()));
    }
    const auto status = named<Status>(status_names, json["status"].text());
    const auto time = parse_iso_time(json["time"].text());
    if (its_version == 0 || !kind || !time || (kind == Event::Kind::status && !status)) {
        return std::nullopt;
    }
    const auto code = json["code"].count();
    return Event{.kind = *kind,
                 .time = *time,
                 .run = std::string(json["run"].text()),
                 .id = std::string(json["id"].text()),
                 .command = std::string(json["command"].text()),
                 .tssent = json["tssent"].count().value_or(0),
                 .tsexec = json["tsexec"].count().value_or(0),
                 .status = status.value_or(Status::unconfirmed),
                 .code = code ? std::optional(static_cast<unsigned>(*code)) : std::nullopt,
                 .text = std::string(json["text"].text()),
                 .uptime = static_cast<std::uint32_t>(json["uptime_ms"].count().value_or(0)),
                 .mission = std::string(json["mission"].text()),
                 .plan = std::string(json["plan"].text()),
                 .simulated = json["simulated"].is_true(),
                 .afresh = json["afresh"].is_true(),
                 .owed = json["owed"].is_true(),
                 .link_unknown = its_version == 1};
}

// Version 1 has no reboot event for a restart that was scheduled.
bool is_unmarked_restart(const Event& event) {
    return event.link_unknown && event.kind == Event::Kind::send && clamp_time(event.tsexec) > event.time &&
           is_restart(event.command);
}

void apply_event(Event event, Ledger& ledger) {
    ledger.apply(event);
    if (is_unmarked_restart(event)) {
        event.kind = Event::Kind::reboot;
        ledger.apply(event);
    }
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
    const Lock lock(file_);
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
    if (event.simulated) {
        json.field("simulated", true);
    }
    if (!event.mission.empty()) {
        json.field("mission", event.mission);
    }
    if (!event.plan.empty()) {
        json.field("plan", event.plan);
    }
    if (!event.id.empty()) {
        json.field("id", event.id);
    }
    write_details(json, event);
    if (event.owed) {
        json.field("owed", true);
    }
    json.end_line();
}

bool apply_line(std::string_view line, JsonParser& parser, Ledger& ledger) {
    std::optional<Event> event = parse_event(line, parser);
    if (!event) {
        return false;
    }
    apply_event(std::move(*event), ledger);
    return true;
}

bool JournalReader::catch_up(const Notify& warn, std::string_view own_run) {
    if (!file_.is_open() && path_exists(path_)) {
        file_ = File::open(path_, O_RDONLY);
    }
    if (!file_.is_open() || file_.size() <= offset_) {
        return false;
    }
    JsonParser parser;
    const auto take = [&](const Line& line) {
        std::optional<Event> event = line.too_long ? std::nullopt : parse_event(line.text, parser);
        if (!event) {
            warn(fmt::format("{}:{}: passing over a torn or damaged line", path_, lines_));
        } else if (own_run.empty() || event->run != own_run) {
            apply_event(std::move(*event), ledger_);
        }
    };
    LineSplitter lines([&](const Line& line) {
        ++lines_;
        try {
            if (!trim(line.text).empty()) {
                take(line);
            }
        } catch (const UsageError& fault) {
            throw UsageError("{}:{}: {}", path_, lines_, fault.what());
        }
    });
    constexpr std::uint64_t block = 1U << 18U;
    const std::uint64_t size = settled_size(file_);
    while (offset_ < size) {
        const std::uint64_t count = std::min(block, size - offset_);
        lines.feed(file_.read_at(offset_, count));
        offset_ += count;
    }
    lines.finish();
    return true;
}

void read_journal(const std::string& path, Ledger& ledger, const Notify& warn) {
    JournalReader(path, ledger).catch_up(warn);
}

}  // namespace groundpipe::pass
