# A project that uses an installed bifmap.
cmake_minimum_required(VERSION 3.18)
project(outside C)
find_package(bifmap 0.1 REQUIRED)

add_executable(example example.c)
target_link_libraries(example PRIVATE bifmap::bifmap)

bifmap_add_plugin(from_equations ../../plugins/ricker/model.yaml)
bifmap_add_plugin(from_c ../../plugins/patch_ring/model.c)
