# If SUNDIALS 7 was built with MPI, as Debian's is, even its serial parts include and link MPI.
# A comment in the header quotes the definition, so only a line that begins with it counts.
file(STRINGS "${BIFMAP_kinsol_kinsol_h}/sundials/sundials_config.h" sundials_mpi
     REGEX "^[ \t]*#[ \t]*define[ \t]+SUNDIALS_MPI_ENABLED[ \t]+1")
if(NOT sundials_mpi)
  return()
endif()
find_package(MPI REQUIRED COMPONENTS C)
target_include_directories(bifmap_headers SYSTEM INTERFACE ${MPI_C_INCLUDE_DIRS})
target_link_libraries(bifmap_shared INTERFACE ${MPI_C_LIBRARIES})
target_link_libraries(bifmap_linked INTERFACE ${MPI_C_LIBRARIES})
