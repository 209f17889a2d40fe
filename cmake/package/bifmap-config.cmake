# find_package(bifmap) gives the targets bifmap::bifmap (the library), bifmap::plugin (plugin.h
# alone) and bifmap::program, and the function bifmap_add_plugin().
include("${CMAKE_CURRENT_LIST_DIR}/bifmap-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/BifmapPlugin.cmake")
