add_library(neuristor_tool STATIC)
target_link_libraries(neuristor_tool PUBLIC "$<LINK_LIBRARY:WHOLE_ARCHIVE,neuristor_golden_model>"
  PRIVATE ${CMAKE_DL_LIBS})
neuristor_folder(neuristor_tool eda UNITY)
# Arguments and JSON take no time to run, and much to optimise.
neuristor_folder(neuristor_tool flow UNITY OPTIONS -O0)
neuristor_folder(neuristor_tool report UNITY OPTIONS -O1)
target_compile_definitions(neuristor_report PRIVATE NEURISTOR_VERSION="${PROJECT_VERSION}")

add_library(neuristor_command_line STATIC)
target_link_libraries(neuristor_command_line PUBLIC neuristor_tool
  PRIVATE CLI11::CLI11 $<TARGET_NAME_IF_EXISTS:MPI::MPI_CXX>)
neuristor_folder(neuristor_command_line cluster)
neuristor_folder(neuristor_command_line cli UNITY OPTIONS -O0)
target_compile_definitions(neuristor_cluster PRIVATE NEURISTOR_HAS_MPI=$<BOOL:${MPI_FOUND}>)
target_compile_definitions(neuristor_cli PRIVATE NEURISTOR_VERSION="${PROJECT_VERSION}")

add_library(neuristor_main OBJECT main.cc)
target_link_libraries(neuristor_main PUBLIC neuristor_command_line)
add_executable(neuristor)
target_link_libraries(neuristor PRIVATE neuristor_main)

add_subdirectory(bench EXCLUDE_FROM_ALL)
if(NEURISTOR_PYTHON)
  add_subdirectory(python)
endif()
