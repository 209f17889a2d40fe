# Each folder here is a bundled model.
file(GLOB models CONFIGURE_DEPENDS */model.yaml */model.c)
foreach(model IN LISTS models)
  get_filename_component(folder "${model}" DIRECTORY)
  get_filename_component(name "${folder}" NAME)
  bifmap_add_plugin(${name} "${model}")
  set_target_properties(${name}_plugin PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${BIFMAP_PLUGIN_DIR}")
  install(TARGETS ${name}_plugin LIBRARY DESTINATION "${BIFMAP_PLUGIN_DIR}")
endforeach()
