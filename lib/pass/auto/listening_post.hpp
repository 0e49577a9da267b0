// The link of one pass, open from before AOS to LOS, and the record of what it did meanwhile.
#pragma once

#include "pass/auto/ground.hpp"

namespace groundpipe::pass {

class ListeningPost {
public:
    /// Throws IoError if the downlink has nowhere to go.
    ListeningPost(Ground& ground, std::string dir, PassRecord& record);

    [[nodiscard]] PassLink& link() { return *link_; }
    /// Whether it is before `end`, and nothing has cut the pass short.
    [[nodiscard]] bool lasts_until(Millis end);

    /// Sends nothing, but journals reboots and failures, until `end` or until `has_work`. Returns that.
    bool listen(Millis end, const std::function<bool()>& has_work);
    /// Keeps the downlink and the record on disk. It is cheap, and meant to be called all the time.
    void tend();
    /// A fault is added to the record, as the pass must go on.
    void save();
    void close();

private:
    void take_stock();

    Ground& ground_;
    std::string dir_;
    PassRecord& record_;
    File downlink_;
    std::unique_ptr<PassLink> link_;
    std::uint64_t size_ = 0;
    Millis tended_ = 0;
    Millis saved_ = 0;
};

}  // namespace groundpipe::pass
