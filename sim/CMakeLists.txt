neuristor_library(flow UNITY PUBLIC neuristor::gates neuristor::store
  PRIVATE neuristor::export neuristor::nir neuristor::regress)
neuristor_library(report UNITY PUBLIC neuristor::flow)
neuristor_library(cluster PUBLIC neuristor::base PRIVATE $<TARGET_NAME_IF_EXISTS:MPI::MPI_CXX>)

neuristor_library(cli UNITY PUBLIC neuristor::flow PRIVATE CLI11::CLI11 neuristor::report)
target_compile_definitions(neuristor_cluster PRIVATE NEURISTOR_HAS_MPI=$<BOOL:${MPI_FOUND}>)
target_compile_definitions(neuristor_report PRIVATE NEURISTOR_VERSION="${PROJECT_VERSION}")
target_compile_definitions(neuristor_cli PRIVATE NEURISTOR_VERSION="${PROJECT_VERSION}")
# Arguments and JSON take no time to run, and much to optimise.
target_compile_options(neuristor_flow PRIVATE -O0)
target_compile_options(neuristor_report PRIVATE -O1)
target_compile_options(neuristor_cli PRIVATE -O0)
set_target_properties(neuristor_cli PROPERTIES UNITY_BUILD_BATCH_SIZE 0)

add_library(neuristor_main OBJECT main.cc)
target_link_libraries(neuristor_main PUBLIC neuristor::cli neuristor::cluster)
add_executable(neuristor)
target_link_libraries(neuristor PRIVATE neuristor_main)

add_subdirectory(bench EXCLUDE_FROM_ALL)
if(NEURISTOR_PYTHON)
  add_subdirectory(python)
endif()
