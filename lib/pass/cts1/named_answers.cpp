#include "pass/cts1/named_answers.hpp"

#include <algorithm>
#include <utility>

namespace groundpipe::pass {

void NamedAnswers::expect(const std::string& id, const std::string& name, bool runs_again) {
    ++attempts_;
    const auto known = std::find_if(debts_.begin(), debts_.end(), [&](const Debt& each) { return each.id == id; });
    if (known != debts_.end() && !runs_again) {
        known->latest = attempts_;
    } else {
        debts_.push_back({id, name, attempts_, attempts_});
    }
}

void NamedAnswers::withdraw_latest() {
    std::erase_if(debts_, [&](const Debt& each) { return each.first == attempts_; });
}

void NamedAnswers::answered(const std::string& id) {
    const auto known = std::find_if(debts_.begin(), debts_.end(), [&](const Debt& each) { return each.id == id; });
    if (known != debts_.end()) {
        const std::uint64_t first = known->first;
        held_.erase(known->name);
        debts_.erase(known);
        forget_through(first);
    }
}

bool NamedAnswers::expects(const std::string& name) const {
    return std::any_of(debts_.begin(), debts_.end(), [&](const Debt& each) { return each.name == name; });
}

// Once a command has answered, none that went wholly before it still will.
void NamedAnswers::forget_through(std::uint64_t attempt) {
    for (const Debt& debt : debts_) {
        if (debt.latest <= attempt) {
            held_.erase(debt.name);
        }
    }
    std::erase_if(debts_, [&](const Debt& each) { return each.latest <= attempt; });
}

std::vector<Proof> NamedAnswers::take(const std::string& name, unsigned code, std::string_view text) {
    std::vector<Debt> owed;
    std::copy_if(debts_.begin(), debts_.end(), std::back_inserter(owed),
                 [&](const Debt& each) { return each.name == name; });
    std::vector<Proof>& held = held_[name];
    held.push_back({.kind = Proof::Kind::answer, .code = code, .text = std::string(text)});

    const bool all_came = held.size() >= owed.size();
    // A command that was repeated after the next had gone may have run before it or after.
    const bool in_order = std::adjacent_find(owed.begin(), owed.end(), [](const Debt& earlier, const Debt& later) {
                              return earlier.latest > later.first;
                          }) == owed.end();
    std::vector<Proof> proofs;
    for (std::size_t index = 0; index < owed.size(); ++index) {
        if (all_came && in_order) {
            proofs.push_back(held[index]);
            proofs.back().id = owed[index].id;
        } else if (code != 0) {
            proofs.push_back({.kind = Proof::Kind::suspicion, .id = owed[index].id});
        }
    }
    if (all_came) {
        held_.erase(name);
        std::erase_if(debts_, [&](const Debt& each) { return each.name == name; });
        forget_through(owed.empty() ? 0 : owed.back().first);
    }
    return proofs;
}

}  // namespace groundpipe::pass
