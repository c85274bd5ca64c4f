// One line on standard error that counts the goals as they end. It appears only on a terminal, and leaves no trace.
#pragma once

#include <cstddef>

#include "core/result/result.h"

namespace pedigree {

class Progress {
 public:
  explicit Progress(std::size_t goals);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void count(const Result& result);

 private:
  void show() const;

  bool isShown_;
  std::size_t goals_;
  std::size_t ended_ = 0;
  std::size_t attacks_ = 0;
};

}  // namespace pedigree
