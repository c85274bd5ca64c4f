// Visits all the fields of a plain struct without naming them, so that none can be forgotten.
//
// The fields are counted by how many initialisers the struct takes. A wrong count does not compile.
#pragma once

#include <cstddef>
#include <type_traits>

namespace pedigree {

struct AnyField {
  template <typename Field>
  operator Field() const;  // NOLINT(google-explicit-constructor)
};

template <typename Struct, typename... Fields>
constexpr std::size_t countFields() {
  if constexpr (requires { Struct{Fields{}..., AnyField{}}; }) {
    return countFields<Struct, Fields..., AnyField>();
  } else {
    return sizeof...(Fields);
  }
}

// Calls `visit` once, with all the fields in order.
template <typename Struct, typename Visit>
  requires std::is_aggregate_v<Struct>
void withFields(const Struct& value, const Visit& visit) {
  constexpr std::size_t count = countFields<Struct>();
  static_assert(count <= 24, "add a line below");
  // NOLINTNEXTLINE(cppcoreguidelines-macro-usage): a structured binding takes no pack.
#define PEDIGREE_FIELDS(number, ...)   \
  if constexpr (count == (number)) {   \
    const auto& [__VA_ARGS__] = value; \
    visit(__VA_ARGS__);                \
  }
  PEDIGREE_FIELDS(1, a)
  PEDIGREE_FIELDS(2, a, b)
  PEDIGREE_FIELDS(3, a, b, c)
  PEDIGREE_FIELDS(4, a, b, c, d)
  PEDIGREE_FIELDS(5, a, b, c, d, e)
  PEDIGREE_FIELDS(6, a, b, c, d, e, f)
  PEDIGREE_FIELDS(7, a, b, c, d, e, f, g)
  PEDIGREE_FIELDS(8, a, b, c, d, e, f, g, h)
  PEDIGREE_FIELDS(9, a, b, c, d, e, f, g, h, i)
  PEDIGREE_FIELDS(10, a, b, c, d, e, f, g, h, i, j)
  PEDIGREE_FIELDS(11, a, b, c, d, e, f, g, h, i, j, k)
  PEDIGREE_FIELDS(12, a, b, c, d, e, f, g, h, i, j, k, l)
  PEDIGREE_FIELDS(13, a, b, c, d, e, f, g, h, i, j, k, l, m)
  PEDIGREE_FIELDS(14, a, b, c, d, e, f, g, h, i, j, k, l, m, n)
  PEDIGREE_FIELDS(15, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
  PEDIGREE_FIELDS(16, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p)
  PEDIGREE_FIELDS(17, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q)
  PEDIGREE_FIELDS(18, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r)
  PEDIGREE_FIELDS(19, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s)
  PEDIGREE_FIELDS(20, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t)
  PEDIGREE_FIELDS(21, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u)
  PEDIGREE_FIELDS(22, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v)
  PEDIGREE_FIELDS(23, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w)
  PEDIGREE_FIELDS(24, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x)
#undef PEDIGREE_FIELDS
}

}  // namespace pedigree
