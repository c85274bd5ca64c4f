// Makes `pedigree` load Z3 at the first call into it, not at the start: most files never need it, and loading takes
// longer than proving a small protocol. Each function of Z3's C API is defined here to call its namesake in the
// library. The other programs link Z3 in the usual way.
#include <dlfcn.h>
#include <z3.h>

#include <cstdlib>
#include <string>

#include "app/cli/console.h"
#include "app/cli/exit_status.h"

namespace {

void* findInZ3(const char* name) {
  static void* const library = ::dlopen(PEDIGREE_Z3_LIBRARY, RTLD_LAZY);
  void* function = library == nullptr ? nullptr : ::dlsym(library, name);
  if (function != nullptr) return function;
  // The caller is a C function on a worker thread, so nobody could catch an exception.
  pedigree::complain(std::string("cannot load ") + name + " from " PEDIGREE_Z3_LIBRARY "; is Z3 installed?");
  std::_Exit(pedigree::exitOther);
}

}  // namespace

#define Z3_FUNCTION(result, name, parameters, arguments)                         \
  result name parameters {                                                       \
    static const auto real = reinterpret_cast<decltype(&name)>(findInZ3(#name)); \
    return real arguments;                                                       \
  }
#include "z3_functions.inc"
