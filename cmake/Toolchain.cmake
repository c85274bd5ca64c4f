# Compiler settings shared by every target.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O1 -DNDEBUG")  # The prover, where speed counts, asks for -O2 itself.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion -Wold-style-cast
                    -Wnon-virtual-dtor -Woverloaded-virtual -Wno-missing-field-initializers)

# A newer compiler or library brings new warnings, which must not stop a user's build. A folder that was configured
# before there was a choice keeps its errors, and so its objects.
if(DEFINED CACHE{PEDIGREE_SANITIZERS})
  set(was_strict ON)
endif()
option(PEDIGREE_WERROR "Make warnings errors" ${was_strict})
if(PEDIGREE_WERROR)
  add_compile_options(-Werror)
endif()

add_link_options(-Wl,--as-needed)

set(PEDIGREE_SANITIZERS "" CACHE STRING "What to give -fsanitize, such as address,undefined")
if(PEDIGREE_SANITIZERS)
  # The warnings that count are those of the usual build.
  add_compile_options(-fsanitize=${PEDIGREE_SANITIZERS} -fno-sanitize-recover=all -g1 -w -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${PEDIGREE_SANITIZERS})
endif()

find_program(CCACHE ccache)
if(CCACHE)
  # With a base directory, every clone of the project shares one cache.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${CMAKE_SOURCE_DIR} ${CCACHE})
endif()

find_program(MOLD mold)
if(MOLD)
  add_link_options(-fuse-ld=mold)
endif()
