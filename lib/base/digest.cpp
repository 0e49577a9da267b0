#include "base/digest.hpp"

// SHA-256 uses OpenSSL's direct functions: starting the EVP providers would take longer than all the rest
// of a tc-build run.
#define OPENSSL_SUPPRESS_DEPRECATED
#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <openssl/hmac.h>
#include <openssl/sha.h>

#include "base/error.hpp"
#include "base/text.hpp"

namespace groundpipe {
namespace {

void check(bool succeeded, std::string_view what) {
    if (!succeeded) {
        throw UsageError("OpenSSL could not compute {}; check its configuration", what);
    }
}

void start(SHA256_CTX& context) { check(SHA256_Init(&context) == 1, "SHA-256"); }

void add(SHA256_CTX& context, ByteView bytes) {
    check(SHA256_Update(&context, bytes.data(), bytes.size()) == 1, "SHA-256");
}

Sha256Digest end(SHA256_CTX& context) {
    Sha256Digest digest{};
    check(SHA256_Final(digest.data(), &context) == 1, "SHA-256");
    return digest;
}

}  // namespace

struct Sha256::State {
    SHA256_CTX context;
};

Sha256::Sha256() : state_(std::make_unique<State>()) { start(state_->context); }
Sha256::~Sha256() = default;

Sha256& Sha256::update(ByteView bytes) {
    add(state_->context, bytes);
    return *this;
}

Sha256Digest Sha256::finish() {
    const Sha256Digest digest = end(state_->context);
    start(state_->context);
    return digest;
}

Sha256Digest sha256(ByteView first, ByteView second) {
    SHA256_CTX context;
    start(context);
    add(context, first);
    add(context, second);
    return end(context);
}

Sha1Digest sha1(ByteView bytes) {
    Sha1Digest digest{};
    check(EVP_Digest(bytes.data(), bytes.size(), digest.data(), nullptr, EVP_sha1(), nullptr) == 1, "SHA-1");
    return digest;
}

Sha1Digest hmac_sha1(ByteView key, ByteView bytes) {
    Sha1Digest digest{};
    check(HMAC(EVP_sha1(), key.data(), static_cast<int>(key.size()), bytes.data(), bytes.size(), digest.data(),
               nullptr) != nullptr,
          "HMAC-SHA1");
    return digest;
}

bool equal_in_constant_time(ByteView a, ByteView b) {
    return a.size() == b.size() && CRYPTO_memcmp(a.data(), b.data(), a.size()) == 0;
}

std::string to_base64(ByteView bytes) {
    std::string text((bytes.size() + 2) / 3 * 4, '\0');  // OpenSSL's NUL lands on the string's own
    EVP_EncodeBlock(reinterpret_cast<unsigned char*>(text.data()), bytes.data(), static_cast<int>(bytes.size()));
    return text;
}

std::optional<Bytes> parse_base64(std::string_view text) {
    // EVP_DecodeBlock takes '=' anywhere and counts padding as data, so both are handled here.
    const std::size_t padding = text.ends_with("==") ? 2 : text.ends_with('=') ? 1 : 0;
    std::string standard(text);
    for (char& c : std::span(standard).first(text.size() - padding)) {
        c = c == '-' ? '+' : c == '_' ? '/' : c;
        if (!is_word(c) && c != '+' && c != '/') {
            return std::nullopt;
        }
    }
    Bytes bytes(text.size() / 4 * 3);
    if (text.size() % 4 != 0 || (!text.empty() && EVP_DecodeBlock(bytes.data(), as_bytes(standard).data(),
                                                                  static_cast<int>(text.size())) < 0)) {
        return std::nullopt;
    }
    bytes.resize(bytes.size() - padding);
    return bytes;
}

}  // namespace groundpipe
