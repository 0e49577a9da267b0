#include "cli/run/auto/horizon.hpp"

#include <fcntl.h>

#include "cli/prediction.hpp"
#include "orbit/passes.hpp"
#include "pass/folder/pass_folder.hpp"

namespace groundpipe::cli {
namespace {

constexpr std::size_t passes_ahead = 6;
constexpr Millis days_ahead = 7;

}  // namespace

Horizon::Horizon(const Settings& settings, const std::string& dir, Millis now)
    : sky_(settings), spare_(dir + "/elements.spare") {
    try {
        load();
        predict(now);
    } catch (const Error& fault) {
        // A decay or an age limit that lies beyond the next pass can wait.
        if (passes_.empty()) {
            add_trouble("blind", fault.code(), fault.what(), "No pass is flown until this is mended.");
        }
    }
}

void Horizon::add_trouble(std::string key, Exit code, std::string text, std::string advice) {
    troubles_.push_back({std::move(key), {code, std::move(text), std::move(advice)}, pass::Notice::Repeat::daily});
}

void Horizon::take(std::string content, const std::string& name) {
    const Selection selection = sky_.select(std::move(content), name);
    satellite_ = selection.only();
    if (!selection.losses.empty()) {
        add_trouble("damaged", Exit::done, selection.losses.front(), "Another set is used meanwhile.");
    }
}

// A download that failed must not cost a pass. A file that is sound, but not of the satellite, is no such case.
void Horizon::load() {
    bool was_read = false;
    try {
        std::string content = sky_.read_file();
        was_read = true;
        take(content, sky_.file());
        content_ = std::move(content);
    } catch (const Error& fault) {
        if (!path_exists(spare_) || (was_read && fault.code() == Exit::usage)) {
            throw;
        }
        add_trouble("spare", Exit::refused, fault.what(), "The last elements that were good are used meanwhile.");
        take(pass::read_if_there(spare_), spare_);
    }
}

void Horizon::predict(Millis now) {
    if (const std::string warning = sky_.check_age(*satellite_, now, now); !warning.empty()) {
        add_trouble("stale", Exit::done, warning, "Check the job that refreshes " + sky_.file() + ".");
    }
    orbit::Passes search(*satellite_, sky_.station(), sky_.mask(), now);
    while (passes_.size() < passes_ahead) {
        const std::optional<orbit::Pass> pass = search.next(now + days_ahead * orbit::one_day);
        if (!pass) {
            throw InputError("{} does not rise above {} degrees within {} days; check the station",
                             satellite_->label(), sky_.mask(), days_ahead);
        }
        passes_.push_back(prediction_of(sky_, *satellite_, *pass));
    }
}

orbit::Track Horizon::track_of(const orbit::Pass& pass) const {
    return {satellite_->nearest(pass.aos), sky_.station(), pass, 1000};
}

void Horizon::keep_spare() const {
    if (content_.empty() || is_blind() || pass::read_if_there(spare_) == content_) {
        return;
    }
    // Runs may overlap, and would share the draft.
    const File lock = File::open(parent_of(spare_), O_RDONLY | O_DIRECTORY);
    if (lock.try_lock()) {
        replace_file(spare_, content_);
    }
}

}  // namespace groundpipe::cli
