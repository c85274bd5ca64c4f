// Which lines two versions of a text have in common, so that an edit can leave the others as their author wrote them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace pedigree {

using Lines = std::vector<std::string_view>;

inline constexpr std::size_t noLine = SIZE_MAX;

// Each with its end, which is LF, CR LF or CR. The last may have none.
Lines splitLines(std::string_view text);

// For each line of `from`, the index of an equal line of `to`, or `noLine`. The indices increase.
std::vector<std::size_t> matchLines(const Lines& from, const Lines& to);

// `before` is `original` laid out anew, and `after` an edit of `before`. Gives `after`, with the lines of `original`
// wherever the edit changed nothing. It knows no grammar, so the caller checks that the result means what it should.
std::string restoreSpacing(std::string_view original, std::string_view before, std::string_view after);

}  // namespace pedigree
