// Takes a stand-in's commands out of the bytes that the ground writes.
#pragma once

#include "framing/unwrap.hpp"
#include "missions/satellite.hpp"

namespace groundpipe::sim {

class UplinkReceiver {
public:
    /// `refused` hears why bytes were no frame.
    UplinkReceiver(missions::Satellite& satellite, std::function<void(ByteView)> on_payload, Notify refused);

    void feed(ByteView bytes, Millis now);
    /// Ends a frame that nothing more is coming for.
    void tick(Millis now);

private:
    [[nodiscard]] std::size_t first_frame_size() const;
    void take_guessed(std::size_t size);

    missions::Satellite& satellite_;
    framing::Sink sink_;
    /// Null if the layers are not known.
    std::unique_ptr<framing::Stack> layers_;
    framing::Unwrapper unwrapper_;
    Bytes pending_;
    std::optional<Millis> last_input_;
};

}  // namespace groundpipe::sim
