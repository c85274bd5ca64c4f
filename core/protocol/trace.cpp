#include "core/protocol/trace.h"

#include <charconv>

namespace pedigree {

std::string timeName(std::int64_t time) {
  return "@" + std::to_string(time);
}

std::optional<std::int64_t> timeNamed(const std::string& name) {
  std::int64_t time = 0;
  if (!name.empty()) std::from_chars(&name[1], &name[name.size()], time);
  return name == timeName(time) ? std::optional(time) : std::nullopt;
}

}  // namespace pedigree
