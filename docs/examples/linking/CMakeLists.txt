cmake_minimum_required(VERSION 3.24)
project(classify LANGUAGES CXX)

find_package(neuristor 0.1 REQUIRED)
add_executable(classify classify.cc)
target_link_libraries(classify PRIVATE neuristor::neuristor)
