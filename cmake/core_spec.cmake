# Turns the constants that the RTL shares with C++ into the header "neuristor/core_spec.h", which the
# target neuristor::core_spec provides. `StepBits` becomes `neuristor::spec::kStepBits`.
set(spec_root ${PROJECT_BINARY_DIR}/include/core_spec)
set(spec_constants "")
foreach(name IN ITEMS spec registers)
  set(spec_source ${PROJECT_SOURCE_DIR}/rtl/pkg/neuristor_${name}.svh)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${spec_source})
  file(READ ${spec_source} text)
  string(APPEND spec_constants "${text}")
endforeach()

string(REGEX REPLACE "//[^\n]*\n" "" spec_constants "${spec_constants}")
string(REPLACE "localparam int " "inline constexpr int k" spec_constants "${spec_constants}")
string(REPLACE "'h" "0x" spec_constants "${spec_constants}")
file(CONFIGURE OUTPUT ${spec_root}/neuristor/core_spec.h @ONLY CONTENT
"// Generated from the constants in rtl/pkg.
#pragma once
namespace neuristor::spec {
@spec_constants@}  // namespace neuristor::spec
")

add_library(neuristor_core_spec INTERFACE)
add_library(neuristor::core_spec ALIAS neuristor_core_spec)
target_include_directories(neuristor_core_spec INTERFACE $<BUILD_INTERFACE:${spec_root}>)
