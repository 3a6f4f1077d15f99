cmake_minimum_required(VERSION 3.20)
project(maxclique_examples LANGUAGES CXX)

find_package(maxclique REQUIRED)

add_executable(point_matches point_matches.cpp)
target_compile_features(point_matches PRIVATE cxx_std_17)
target_link_libraries(point_matches PRIVATE maxclique::static)
