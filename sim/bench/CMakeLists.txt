file(GLOB sources CONFIGURE_DEPENDS native/*.cc)
add_executable(neuristor_bench main.cc ${sources})
target_link_libraries(neuristor_bench PRIVATE neuristor_tool)
