# NEURISTOR_SANITIZE=address also finds undefined behaviour and builds the fuzzer. Both need Clang.
set(NEURISTOR_SANITIZE "" CACHE STRING "address, thread, or empty")

if(NEURISTOR_SANITIZE STREQUAL "address")
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
elseif(NEURISTOR_SANITIZE STREQUAL "thread")
  set(sanitizers -fsanitize=thread)
elseif(NEURISTOR_SANITIZE)
  message(FATAL_ERROR "NEURISTOR_SANITIZE is ${NEURISTOR_SANITIZE}, expected address or thread")
endif()

if(NEURISTOR_SANITIZE)
  set(CMAKE_BUILD_TYPE Sanitize)
  # Without NDEBUG, Eigen checks its indices and sizes.
  add_compile_options(${sanitizers} -O1 -gline-tables-only)
  add_link_options(${sanitizers})
endif()
