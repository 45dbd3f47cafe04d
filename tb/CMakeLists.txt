find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS support/*.cc unit/*_test.cc)
add_executable(neuristor_tests ${test_sources})
target_link_libraries(neuristor_tests PRIVATE GTest::gmock_main neuristor_tool)  # Its main() first.
set_target_properties(neuristor_tests PROPERTIES UNITY_BUILD ${NEURISTOR_UNITY} UNITY_BUILD_BATCH_SIZE 24)
# The library does the heavy work; the tests themselves are quicker to compile unoptimised.
target_compile_options(neuristor_tests PRIVATE -O0)
gtest_discover_tests(neuristor_tests
  PROPERTIES ENVIRONMENT NEURISTOR_CACHE=${PROJECT_BINARY_DIR}/cache/verilated)

file(GLOB examples CONFIGURE_DEPENDS
  ${PROJECT_SOURCE_DIR}/docs/examples/*.cc ${PROJECT_SOURCE_DIR}/docs/examples/adaptive_core/*.cc)
add_executable(neuristor_extended ${examples})
target_link_libraries(neuristor_extended PRIVATE neuristor_main)
target_compile_options(neuristor_extended PRIVATE -O1)

add_subdirectory(fuzz EXCLUDE_FROM_ALL)

# Only so that it is linted. A test builds it against an installation.
add_library(neuristor_linking OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/docs/examples/linking/classify.cc)
target_link_libraries(neuristor_linking PRIVATE neuristor_library)
