neuristor_library(readers UNITY PUBLIC neuristor::base PRIVATE neuristor::flow neuristor::nir)
# Without the sanitizers it is there only to be linted.
add_executable(neuristor_fuzz main.cc)
target_link_libraries(neuristor_fuzz PRIVATE neuristor::readers)

if(NEURISTOR_SANITIZE STREQUAL "address")
  target_link_options(neuristor_fuzz PRIVATE -fsanitize=fuzzer)
  foreach(folder IN ITEMS base data events gates nir spiking store)
    target_compile_options(neuristor_${folder} PRIVATE -fsanitize=fuzzer-no-link)
  endforeach()
endif()
