# Finds the libraries, as three targets:
#   bifmap_headers  their include folders
#   bifmap_shared   the shared libraries, for libbifmap
#   bifmap_linked   what the program links to: static libraries if BIFMAP_STATIC allows, because
#                   loading shared ones takes longer than a small run does

add_library(bifmap_headers INTERFACE)
add_library(bifmap_shared INTERFACE)
add_library(bifmap_linked INTERFACE)

function(bifmap_require_header header package)
  string(MAKE_C_IDENTIFIER "BIFMAP_${header}" variable)
  find_path(${variable} ${header})
  if(NOT ${variable})
    message(FATAL_ERROR "${header} was not found; install ${package}, or run ./quickstart")
  endif()
  target_include_directories(bifmap_headers SYSTEM INTERFACE ${${variable}})
endfunction()

# Debian keeps the static reference LAPACK and BLAS in folders of their own. The libraries beside
# those may be a threaded OpenBLAS, which reserves memory for every processor before main() begins.
function(bifmap_require_library name package)
  find_library(BIFMAP_${name}_SHARED ${name})
  if(NOT BIFMAP_${name}_SHARED)
    message(FATAL_ERROR "lib${name} was not found; install ${package}, or run ./quickstart")
  endif()
  target_link_libraries(bifmap_shared INTERFACE ${BIFMAP_${name}_SHARED})
  set(linked ${BIFMAP_${name}_SHARED})
  if(BIFMAP_STATIC)
    find_library(BIFMAP_${name}_STATIC lib${name}.a PATH_SUFFIXES ${name})
    if(BIFMAP_${name}_STATIC)
      set(linked ${BIFMAP_${name}_STATIC})
    endif()
  endif()
  target_link_libraries(bifmap_linked INTERFACE ${linked})
endfunction()

bifmap_require_header(kinsol/kinsol.h libsundials-dev)
bifmap_require_header(lapacke.h liblapacke-dev)
bifmap_require_header(yaml.h libyaml-dev)
bifmap_require_header(jansson.h libjansson-dev)
bifmap_require_header(zlib.h zlib1g-dev)

bifmap_require_library(sundials_kinsol libsundials-dev)
bifmap_require_library(sundials_nvecserial libsundials-dev)
file(STRINGS "${BIFMAP_kinsol_kinsol_h}/sundials/sundials_config.h" sundials_six
     REGEX "^[ \t]*#[ \t]*define[ \t]+SUNDIALS_VERSION_MAJOR[ \t]+6")
if(NOT sundials_six)
  bifmap_require_library(sundials_core libsundials-dev)
  include(SundialsMpi)
endif()
bifmap_require_library(yaml libyaml-dev)
bifmap_require_library(jansson libjansson-dev)
bifmap_require_library(z zlib1g-dev)

set(THREADS_PREFER_PTHREAD_FLAG ON)
find_package(Threads REQUIRED)

# A static LAPACK needs the Fortran run-time library.
find_library(BIFMAP_FORTRAN NAMES libgfortran.a libgfortran.so.5
             HINTS ${CMAKE_C_IMPLICIT_LINK_DIRECTORIES})
if(NOT BIFMAP_FORTRAN)
  set(BIFMAP_STATIC OFF)
endif()
bifmap_require_library(lapacke liblapacke-dev)
bifmap_require_library(lapack liblapack-dev)
bifmap_require_library(blas libblas-dev)
if(BIFMAP_STATIC)
  find_library(BIFMAP_QUADMATH libquadmath.a HINTS ${CMAKE_C_IMPLICIT_LINK_DIRECTORIES})
  target_link_libraries(bifmap_linked INTERFACE ${BIFMAP_FORTRAN}
                        $<$<BOOL:${BIFMAP_QUADMATH}>:${BIFMAP_QUADMATH}>)
endif()

foreach(target bifmap_shared bifmap_linked)
  target_link_libraries(${target} INTERFACE m Threads::Threads ${CMAKE_DL_LIBS})
  target_link_options(${target} INTERFACE LINKER:--as-needed)
endforeach()

# The optional target bifmap_arb. Arb is a library of its own beside FLINT 2, and part of FLINT 3.
find_path(BIFMAP_ARB_HEADERS NAMES flint/arb.h arb.h)
find_library(BIFMAP_ARB_LIBRARY NAMES flint-arb arb flint)
find_library(BIFMAP_FLINT flint)
find_library(BIFMAP_MPFR mpfr)
find_library(BIFMAP_GMP gmp)
if(BIFMAP_ARB AND BIFMAP_ARB_HEADERS AND BIFMAP_FLINT AND BIFMAP_MPFR AND BIFMAP_GMP)
  add_library(bifmap_arb INTERFACE)
  target_include_directories(bifmap_arb SYSTEM INTERFACE ${BIFMAP_ARB_HEADERS})
  target_link_libraries(bifmap_arb INTERFACE
    ${BIFMAP_ARB_LIBRARY} ${BIFMAP_FLINT} ${BIFMAP_MPFR} ${BIFMAP_GMP} m)
else()
  message(STATUS "Building without Arb, so there will be no proofs and no formulas")
endif()

# The optional target bifmap_sparse, for the module that continues large models.
find_path(BIFMAP_KLU_HEADERS klu.h PATH_SUFFIXES suitesparse)
find_path(BIFMAP_ARPACK_HEADERS arpack/arpack.h)
find_library(BIFMAP_KLU klu)
find_library(BIFMAP_ARPACK arpack)
if(BIFMAP_KLU_HEADERS AND BIFMAP_ARPACK_HEADERS AND BIFMAP_KLU AND BIFMAP_ARPACK)
  add_library(bifmap_sparse INTERFACE)
  target_include_directories(bifmap_sparse SYSTEM INTERFACE
    ${BIFMAP_KLU_HEADERS} ${BIFMAP_ARPACK_HEADERS})
  target_link_libraries(bifmap_sparse INTERFACE
    ${BIFMAP_KLU} ${BIFMAP_ARPACK} ${BIFMAP_lapacke_SHARED} m Threads::Threads)
else()
  message(STATUS "Building without SuiteSparse and ARPACK, so large models are not continued")
endif()
