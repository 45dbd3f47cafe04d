neuristor_library(cosim PUBLIC neuristor::systemc PRIVATE nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
target_compile_definitions(neuristor_cosim PRIVATE NEURISTOR_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
