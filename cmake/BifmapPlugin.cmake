# bifmap_add_plugin(NAME SOURCE...)
#
# Builds NAME.so, as the target NAME_plugin, from one model file (.yaml) or from C sources.
function(bifmap_add_plugin name source)
  get_filename_component(source "${source}" ABSOLUTE)
  if(source MATCHES "\\.ya?ml$")
    set(generated "${CMAKE_CURRENT_BINARY_DIR}/${name}_generated.c")
    add_custom_command(OUTPUT "${generated}"
      COMMAND bifmap::program build "${source}" -o "${generated}" --quiet
      DEPENDS "${source}" bifmap::program
      COMMENT "Generating the plugin ${name}" VERBATIM)
    set(source "${generated}")
  endif()
  add_library(${name}_plugin MODULE "${source}" ${ARGN})
  set_target_properties(${name}_plugin PROPERTIES PREFIX "" OUTPUT_NAME ${name})
  # As in core/model/loading/compile.c, so that a model gives the same numbers however it was built.
  target_compile_options(${name}_plugin PRIVATE
    -O2 -ftree-vectorize -fpeel-loops -ffp-contract=off -fno-math-errno -fno-trapping-math)
  # A model's own globals must not be taken for the C library's.
  target_link_options(${name}_plugin PRIVATE LINKER:-Bsymbolic)
  target_link_libraries(${name}_plugin PRIVATE bifmap::plugin m)
endfunction()
