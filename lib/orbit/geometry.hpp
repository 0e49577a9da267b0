// Angles and vectors.
#pragma once

#include <cmath>
#include <numbers>

namespace groundpipe::orbit {

inline constexpr double half_turn = std::numbers::pi;
inline constexpr double full_turn = 2 * half_turn;
/// In radians.
inline constexpr double degree = half_turn / 180;

struct Vector {
    double x = 0;
    double y = 0;
    double z = 0;
};

constexpr Vector operator+(const Vector& a, const Vector& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
constexpr Vector operator-(const Vector& a, const Vector& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
constexpr Vector operator*(double factor, const Vector& a) { return {factor * a.x, factor * a.y, factor * a.z}; }
constexpr double dot(const Vector& a, const Vector& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

constexpr Vector cross(const Vector& a, const Vector& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

inline double length(const Vector& a) { return std::sqrt(dot(a, a)); }

/// In km and km/s.
struct State {
    Vector position;
    Vector velocity;
};

}  // namespace groundpipe::orbit
