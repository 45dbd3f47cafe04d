# Without the sanitizers it is there only to be linted.
file(GLOB sources CONFIGURE_DEPENDS readers/*.cc)
add_executable(neuristor_fuzz main.cc ${sources})
target_link_libraries(neuristor_fuzz PRIVATE neuristor_tool)
set_target_properties(neuristor_fuzz PROPERTIES UNITY_BUILD ${NEURISTOR_UNITY})

if(NEURISTOR_SANITIZE STREQUAL "address")
  target_link_options(neuristor_fuzz PRIVATE -fsanitize=fuzzer)
  foreach(folder IN ITEMS backend_spiking base data eda events frontend hdf5 store)
    target_compile_options(neuristor_${folder} PRIVATE -fsanitize=fuzzer-no-link)
  endforeach()
endif()
