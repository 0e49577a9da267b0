#include "capture/archive.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <utility>

#include "base/error.hpp"
#include "capture/cosmos_log.hpp"

namespace groundpipe::capture {
namespace {

using Maker = std::function<std::unique_ptr<Reader>()>;

constexpr std::string_view gzip_mark = "\x1F\x8B\x08";

class Gunzip final : public Reader {
public:
    Gunzip(const Listener& listener, std::unique_ptr<Reader> inner)
        : listener_(listener), inner_(std::move(inner)) {
        constexpr int with_gzip_header = 16 + MAX_WBITS;
        if (inflateInit2(&stream_, with_gzip_header) != Z_OK) {
            throw IoError("there is no memory to decompress with");
        }
    }
    Gunzip(const Gunzip&) = delete;
    Gunzip& operator=(const Gunzip&) = delete;
    ~Gunzip() override { inflateEnd(&stream_); }

    void feed(ByteView bytes) override {
        stream_.next_in = bytes.data();
        stream_.avail_in = static_cast<uInt>(bytes.size());
        for (bool has_more = !bytes.empty(); has_more && fault_.empty();) {
            stream_.next_out = block_.data();
            stream_.avail_out = static_cast<uInt>(block_.size());
            const int result = inflate(&stream_, Z_NO_FLUSH);
            inner_->feed(ByteView(block_).first(block_.size() - stream_.avail_out));
            is_whole_ = result == Z_STREAM_END;
            if (is_whole_) {
                inflateReset(&stream_);
            } else if (result != Z_OK && result != Z_BUF_ERROR) {
                fault_ = stream_.msg != nullptr ? stream_.msg : "no cause is given";
            }
            has_more = stream_.avail_in > 0 || (stream_.avail_out == 0 && !is_whole_);
        }
        fed_ += bytes.size() - stream_.avail_in;
    }

    void finish() override {
        inner_->finish();
        if (!fault_.empty()) {
            listener_.damage(
                fmt::format("the gzip data is damaged ({}), so packets before this may be wrong too", fault_), {},
                {.byte = fed_});
        } else if (!is_whole_) {
            listener_.damage("the gzip data is cut short", {}, {.byte = fed_});
        }
    }

private:
    const Listener& listener_;
    std::unique_ptr<Reader> inner_;
    z_stream stream_{};
    Bytes block_ = Bytes(1U << 16U);
    std::uint64_t fed_ = 0;
    bool is_whole_ = false;
    std::string fault_;
};

class Archive final : public Reader {
public:
    Archive(const Listener& listener, Maker make_other, bool may_be_gzipped)
        : listener_(listener), make_other_(std::move(make_other)), may_be_gzipped_(may_be_gzipped) {}

    void feed(ByteView bytes) override {
        if (reader_) {
            reader_->feed(bytes);
            return;
        }
        const ByteView first = bytes.first(std::min(bytes.size(), log_mark_size - held_.size()));
        append(held_, first);
        const bool is_open = (held_.size() < log_mark_size && may_start_log(held_)) ||
                             (held_.size() < gzip_mark.size() && gzip_mark.starts_with(as_text(held_)));
        if (!is_open) {
            // In one piece where it can be, since to some readers a piece is a packet.
            const bool is_first_piece = held_.size() == first.size();
            reader_ = choose();
            reader_->feed(is_first_piece ? bytes : ByteView(held_));
            reader_->feed(is_first_piece ? ByteView() : bytes.subspan(first.size()));
        }
    }

    void finish() override {
        if (!reader_) {
            reader_ = make_other_();
            reader_->feed(held_);
        }
        reader_->finish();
    }

private:
    [[nodiscard]] std::unique_ptr<Reader> choose() const {
        if (may_start_log(held_)) {
            return make_cosmos_log(listener_);
        }
        if (may_be_gzipped_ && as_text(held_).starts_with(gzip_mark)) {
            return std::make_unique<Gunzip>(listener_, std::make_unique<Archive>(listener_, make_other_, false));
        }
        return make_other_();
    }

    const Listener& listener_;
    Maker make_other_;
    bool may_be_gzipped_;
    Bytes held_;
    std::unique_ptr<Reader> reader_;
};

}  // namespace

std::unique_ptr<Reader> make_archive_reader(const Listener& listener, Maker make_other) {
    return std::make_unique<Archive>(listener, std::move(make_other), true);
}

}  // namespace groundpipe::capture
