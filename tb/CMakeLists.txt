neuristor_library(cosim UNITY PUBLIC neuristor::systemc PRIVATE nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
neuristor_library(gates UNITY PUBLIC neuristor::cosim neuristor::cost PRIVATE nlohmann_json::nlohmann_json)
neuristor_library(regress UNITY PUBLIC neuristor::cosim)

if(BUILD_TESTING)
  find_package(GTest REQUIRED)
  include(GoogleTest)
  neuristor_library(support UNITY PUBLIC neuristor::gates neuristor::store GTest::gmock)

  file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS unit/*_test.cc)
  add_executable(neuristor_tests ${test_sources})
  target_link_libraries(neuristor_tests PRIVATE GTest::gmock_main neuristor::support)  # Its main() first.
  set_target_properties(neuristor_tests PROPERTIES UNITY_BUILD ${NEURISTOR_UNITY})
  # The library does the heavy work; the tests themselves are quicker to compile unoptimised.
  target_compile_options(neuristor_tests PRIVATE -O0)
  gtest_discover_tests(neuristor_tests
    PROPERTIES ENVIRONMENT NEURISTOR_CACHE=${PROJECT_BINARY_DIR}/cache/verilated)

  file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/examples/*.cc)
  add_executable(neuristor_extended ${examples})
  target_link_libraries(neuristor_extended PRIVATE neuristor_main)
  target_compile_options(neuristor_extended PRIVATE -O1)

  add_subdirectory(fuzz EXCLUDE_FROM_ALL)

  # Only so that it is linted. A test builds it against an installation.
  add_library(neuristor_linking OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/docs/examples/linking/classify.cc)
  target_link_libraries(neuristor_linking PRIVATE neuristor::store)
endif()
