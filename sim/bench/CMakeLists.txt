neuristor_library(native PUBLIC neuristor::flow)
add_executable(neuristor_bench main.cc)
target_link_libraries(neuristor_bench PRIVATE neuristor::native)
