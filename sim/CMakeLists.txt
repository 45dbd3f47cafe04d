neuristor_library(flow UNITY PUBLIC neuristor::gates neuristor::store PRIVATE neuristor::export neuristor::regress)

neuristor_library(cli UNITY PUBLIC neuristor::flow PRIVATE CLI11::CLI11)
target_compile_definitions(neuristor_cli PRIVATE NEURISTOR_VERSION="${PROJECT_VERSION}")
# Arguments and JSON take no time to run, and much to optimise.
target_compile_options(neuristor_flow PRIVATE -O0)
target_compile_options(neuristor_cli PRIVATE -O0)

add_library(neuristor_main OBJECT main.cc)
target_link_libraries(neuristor_main PUBLIC neuristor::cli)
add_executable(neuristor)
target_link_libraries(neuristor PRIVATE neuristor_main)
