// What cron has been told between passes, so that it is not told again every five minutes. A notice is forgotten
// when its cause is gone.
#pragma once

#include <map>

#include "pass/report/pass_record.hpp"

namespace groundpipe::pass {

struct Notice {
    enum class Repeat { never, daily, daily_from_tomorrow };

    /// Stays the same for as long as the cause does.
    std::string key;
    /// One that is no news is only remembered.
    Finding finding;
    Repeat repeat = Repeat::never;
};

class Notices {
public:
    /// A file that is damaged is taken for empty, which at worst repeats a notice.
    explicit Notices(std::string path);

    /// Returns whether it is to be told now.
    [[nodiscard]] bool raise(const Notice& notice, Millis now);
    /// Carries a notice over as it is, if there is one.
    void keep(const std::string& key);
    /// Of one from the file.
    [[nodiscard]] std::optional<std::string> text_of(const std::string& key) const;

    /// Drops those that were neither raised nor kept. Writes only if something has changed.
    void save() const;

private:
    struct Told {
        Millis time = 0;
        std::string text;

        bool operator==(const Told&) const = default;
    };

    std::string path_;
    std::map<std::string, Told> earlier_;
    std::map<std::string, Told> standing_;
};

}  // namespace groundpipe::pass
