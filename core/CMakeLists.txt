add_library(bifmap_plugin_header INTERFACE)
add_library(bifmap::plugin ALIAS bifmap_plugin_header)
target_include_directories(bifmap_plugin_header INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

# What all of our own code is compiled with.
add_library(bifmap_settings INTERFACE)
target_include_directories(bifmap_settings INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(bifmap_settings INTERFACE _GNU_SOURCE BIFMAP_VERSION="${PROJECT_VERSION}")
target_compile_options(bifmap_settings INTERFACE -ffp-contract=off -fno-math-errno
  -ffile-prefix-map=${PROJECT_SOURCE_DIR}/=)
target_link_libraries(bifmap_settings INTERFACE bifmap_headers bifmap::plugin)
if(BIFMAP_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  target_compile_options(bifmap_settings INTERFACE ${sanitizers} -fno-omit-frame-pointer)
  target_link_options(bifmap_settings INTERFACE ${sanitizers})
endif()
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes
  -Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wvla -Wundef -Wformat-security
  $<$<BOOL:${BIFMAP_STRICT}>:-Werror>)

# bifmap_embed(LIST NAME FILE...) appends to LIST a source that defines their text as the array NAME.
function(bifmap_embed list name)
  set(output "${CMAKE_CURRENT_BINARY_DIR}/${name}.c")
  list(TRANSFORM ARGN PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/" OUTPUT_VARIABLE files)
  add_custom_command(OUTPUT "${output}"
    COMMAND ${CMAKE_COMMAND} "-DINPUT=${files}" -DNAME=${name}
            "-DOUTPUT=${output}" -P "${PROJECT_SOURCE_DIR}/cmake/Embed.cmake"
    DEPENDS ${files} "${PROJECT_SOURCE_DIR}/cmake/Embed.cmake" VERBATIM)
  set(${list} ${${list}} "${output}" PARENT_SCOPE)
endfunction()

# The catalogue is compiled for each binary, since it finds the bundled models relative to its own.
function(bifmap_add_catalogue target folder)
  file(RELATIVE_PATH relative "/${folder}" "/${BIFMAP_PLUGIN_DIR}")
  target_sources(${target} PRIVATE "${PROJECT_SOURCE_DIR}/core/model/loading/catalogue.c")
  target_compile_definitions(${target} PRIVATE BIFMAP_PLUGINS_FROM_HERE="${relative}")
endfunction()

# All but the program, the library, and the modules that they load.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.c)
list(FILTER core_sources EXCLUDE REGEX "^(cli|library|numerics/solve/sparse|proof/(certify|symbolic))/")
list(FILTER core_sources EXCLUDE REGEX "/catalogue\\.c$")
# Only the prover's arithmetic and algebra are in its module.
file(GLOB prover_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
  proof/certify/*.c proof/symbolic/*.c)
set(outside_prover ${prover_sources})
list(FILTER outside_prover INCLUDE REGEX
  "/(certify|entry|(analysis|read|check|publish|figures)[a-z_]*)\\.c$")
list(REMOVE_ITEM prover_sources ${outside_prover})
list(APPEND core_sources ${outside_prover})
bifmap_embed(core_sources embedded_plugin_h include/bifmap/plugin.h)
bifmap_embed(core_sources embedded_tables model/runtime/operations.h model/runtime/tables.h)
bifmap_embed(core_sources embedded_elementary_h model/runtime/elementary.h)
set(tape_runtime series.h series.c tape.h tape.c)
set(loop_runtime exact.h exact.c rows.h rows.c unroll.h unroll.c element_names.h element_names.c
  unrolled.h unrolled.c host.h host.c)
list(TRANSFORM tape_runtime PREPEND model/runtime/)
list(TRANSFORM loop_runtime PREPEND model/runtime/)
bifmap_embed(core_sources embedded_tape_runtime ${tape_runtime})
bifmap_embed(core_sources embedded_loop_runtime base/limits.h ${loop_runtime})
foreach(name looped_plugin alone_straight alone_looped)
  bifmap_embed(core_sources embedded_${name} model/equations/${name}.c.in)
endforeach()
bifmap_embed(core_sources embedded_page_css output/html/page.css)
bifmap_embed(core_sources embedded_page_js output/html/page.js)
add_library(bifmap_core STATIC ${core_sources})
target_link_libraries(bifmap_core PUBLIC bifmap_settings)

file(GLOB program_sources CONFIGURE_DEPENDS cli/*.c)
bifmap_embed(program_sources template_equations cli/templates/equations.yaml)
bifmap_embed(program_sources template_c cli/templates/plugin.c.in)
bifmap_embed(program_sources template_run cli/templates/run.yaml)
add_executable(bifmap_program ${program_sources})
add_executable(bifmap::program ALIAS bifmap_program)
bifmap_add_catalogue(bifmap_program ${CMAKE_INSTALL_BINDIR})
target_link_libraries(bifmap_program PRIVATE bifmap_core bifmap_linked)
set_target_properties(bifmap_program PROPERTIES OUTPUT_NAME bifmap EXPORT_NAME program
  RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_BINDIR}")

file(GLOB library_sources CONFIGURE_DEPENDS library/*.c)
add_library(bifmap SHARED ${library_sources})
bifmap_add_catalogue(bifmap ${CMAKE_INSTALL_LIBDIR})
target_compile_definitions(bifmap PRIVATE BIFMAP_SHARED_LIBRARY)
target_link_libraries(bifmap PUBLIC bifmap_plugin_header PRIVATE bifmap_core bifmap_shared)
target_link_options(bifmap PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(bifmap PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1
  LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_LIBDIR}")

if(TARGET bifmap_arb)
  add_library(bifmap_proofs OBJECT ${prover_sources})
  target_link_libraries(bifmap_proofs PUBLIC bifmap_core bifmap_arb)
  add_library(prover MODULE)
  target_link_libraries(prover PRIVATE bifmap_proofs)
  set_target_properties(prover PROPERTIES PREFIX ""
    LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_LIBDIR}/bifmap")
  install(TARGETS prover LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}/bifmap")
endif()

if(TARGET bifmap_sparse)
  file(GLOB sparse_sources CONFIGURE_DEPENDS numerics/solve/sparse/*.c)
  add_library(sparse MODULE ${sparse_sources})
  target_link_libraries(sparse PRIVATE bifmap_settings bifmap_sparse)
  set_target_properties(sparse PROPERTIES PREFIX ""
    LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_LIBDIR}/bifmap")
  install(TARGETS sparse LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}/bifmap")
endif()

set_target_properties(bifmap_plugin_header PROPERTIES EXPORT_NAME plugin)
install(TARGETS bifmap_program bifmap bifmap_plugin_header EXPORT bifmap)
install(DIRECTORY include/bifmap TYPE INCLUDE)
