// What the command line tells its caller. Users' scripts rely on these numbers.
#pragma once

namespace pedigree {

inline constexpr int exitSuccess = 0;  // for `prove`: every goal is proved
inline constexpr int exitAttack = 1;
inline constexpr int exitBadInput = 2;
inline constexpr int exitOther = 3;

}  // namespace pedigree
