# find_package(neuristor) gives the target neuristor::neuristor.
if(CMAKE_VERSION VERSION_LESS 3.24)
  message(FATAL_ERROR "Neuristor needs CMake 3.24 or later")
endif()
include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/neuristor-targets.cmake)
