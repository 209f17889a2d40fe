find_library(BIFMAP_CMOCKA cmocka)
if(NOT BIFMAP_CMOCKA)
  message(STATUS "cmocka was not found, so the tests are not built")
  return()
endif()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_compile_definitions(test_support PUBLIC
  BIFMAP_PROGRAM="$<TARGET_FILE:bifmap_program>"
  SOURCE_DIR="${PROJECT_SOURCE_DIR}" BUILD_DIR="${PROJECT_BINARY_DIR}")
target_link_libraries(test_support PUBLIC bifmap_core ${BIFMAP_CMOCKA})

file(GLOB test_sources CONFIGURE_DEPENDS test_*.c)
if(NOT TARGET bifmap_arb)
  list(FILTER test_sources EXCLUDE REGEX "test_(proofs|complete|symbolic|results_page|tutorial)")
endif()
if(NOT TARGET bifmap_sparse)
  list(FILTER test_sources EXCLUDE REGEX "test_(large|lattices)")
endif()
foreach(source IN LISTS test_sources)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(${name} "${source}")
  # A second, static copy of the libraries would clash with those that libbifmap loads.
  target_link_libraries(${name} PRIVATE test_support bifmap_core
                        $<IF:$<STREQUAL:${name},test_library>,bifmap_shared,bifmap_linked>)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300)
endforeach()
bifmap_add_catalogue(test_analyses tests)
bifmap_add_catalogue(test_figures tests)
if(TARGET bifmap_arb)
  bifmap_add_catalogue(test_symbolic_check tests)
endif()
if(TARGET bifmap_sparse)
  bifmap_add_catalogue(test_large_models tests)
  bifmap_add_catalogue(test_large_spectra tests)
endif()
# So that a test can make the QR iteration fail.
target_link_options(test_solve PRIVATE -Wl,--wrap=dlahqr_)

# Without libFuzzer the fuzz targets are only compiled, so that they keep up with the code.
foreach(name fuzz_equations fuzz_run_file)
  if(BIFMAP_FUZZ)
    add_executable(${name} fuzz/${name}.c)
    bifmap_add_catalogue(${name} tests)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${name} OBJECT fuzz/${name}.c)
  endif()
  target_link_libraries(${name} PRIVATE bifmap_core bifmap_linked)
endforeach()

# The example of docs/library.md, which test_install builds again against an installed copy.
add_executable(example outside/example.c)
target_link_libraries(example PRIVATE bifmap bifmap_settings)
if(TARGET bifmap_arb)
  target_link_libraries(test_proofs PRIVATE bifmap_proofs bifmap_core bifmap_linked)
  target_link_libraries(test_symbolic_solver PRIVATE bifmap_proofs bifmap_core bifmap_linked)
  target_link_libraries(test_symbolic PRIVATE bifmap_proofs bifmap_core bifmap_linked)
  target_link_libraries(test_complete PRIVATE bifmap_arb)
  target_link_libraries(test_proofs_random PRIVATE bifmap_arb)
  if(TARGET test_proofs_constants)
    target_link_libraries(test_proofs_constants PRIVATE bifmap_arb)
  endif()
endif()
target_link_libraries(test_library PRIVATE bifmap)
# What the releases' users have: programs and plugins that were compiled with their headers.
foreach(release 07ee82d 28bb41a)
  add_executable(example_${release} released/${release}/example.c)
  target_include_directories(example_${release} BEFORE PRIVATE released/${release}/include)
  target_link_libraries(example_${release} PRIVATE bifmap bifmap_settings)
  add_library(plugin_${release} MODULE released/${release}/plugin.c)
  target_include_directories(plugin_${release} PRIVATE released/${release}/include)
  target_link_libraries(plugin_${release} PRIVATE m)
  add_dependencies(test_released example_${release} plugin_${release} bifmap_program)
  target_compile_definitions(test_released PRIVATE
    EXAMPLE_${release}="$<TARGET_FILE:example_${release}>"
    PLUGIN_${release}="$<TARGET_FILE:plugin_${release}>")
endforeach()
target_compile_definitions(test_system PRIVATE CMAKE_PROGRAM="${CMAKE_COMMAND}")
target_compile_definitions(test_install PRIVATE CMAKE_PROGRAM="${CMAKE_COMMAND}"
  EXTRA_C_FLAGS="$<$<BOOL:${BIFMAP_SANITIZE}>:-fsanitize=address$<COMMA>undefined>")

# The benchmark compiles these itself.
add_library(benchmark_sources OBJECT benchmark/auto_shim.c benchmark/plain_loop.c benchmark/plain_basins.c)
target_link_libraries(benchmark_sources PRIVATE bifmap::plugin)

# The Python package, from its sources, over this build. The system's Python has Debian's packages.
find_program(BIFMAP_PYTHON python3 HINTS /usr/bin)
execute_process(COMMAND "${BIFMAP_PYTHON}" -c "import pytest" RESULT_VARIABLE no_pytest
                OUTPUT_QUIET ERROR_QUIET)
if(no_pytest)
  message(STATUS "pytest was not found, so the Python package is not tested")
else()
  set(python_environment "PYTHONPATH=${PROJECT_SOURCE_DIR}/python" PYTHONDONTWRITEBYTECODE=1
                         "BIFMAP_PREFIX=${PROJECT_BINARY_DIR}")
  if(BIFMAP_SANITIZE)
    # ASan must be loaded first, and must find libstdc++ then to pass on matplotlib's exceptions.
    foreach(library asan stdc++)
      execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=lib${library}.so
                      OUTPUT_VARIABLE path OUTPUT_STRIP_TRAILING_WHITESPACE)
      string(APPEND preloaded "${path} ")
    endforeach()
    list(APPEND python_environment "LD_PRELOAD=${preloaded}" ASAN_OPTIONS=detect_leaks=0)
  endif()
  add_test(NAME python COMMAND "${BIFMAP_PYTHON}" -m pytest -q
           WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_tests_properties(python PROPERTIES TIMEOUT 300 ENVIRONMENT "${python_environment}")
endif()
