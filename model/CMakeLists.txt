neuristor_library(base PUBLIC fmt::fmt PRIVATE OpenMP::OpenMP_CXX ZLIB::ZLIB)
neuristor_library(simd PUBLIC neuristor::base hwy::hwy)
neuristor_library(data PUBLIC neuristor::base Eigen3::Eigen PRIVATE LibArchive::LibArchive ZLIB::ZLIB)
neuristor_library(events PUBLIC neuristor::data)
neuristor_library(device PUBLIC neuristor::base PRIVATE Eigen3::Eigen)
# Nothing refers to a device model by name, so the linker would otherwise drop it.
neuristor_library(crossbar
  PUBLIC "$<LINK_LIBRARY:WHOLE_ARCHIVE,neuristor::device>" neuristor::core_spec neuristor::simd
    Eigen3::Eigen)
neuristor_library(neuron PUBLIC neuristor::simd)
neuristor_library(network PUBLIC neuristor::crossbar neuristor::data neuristor::neuron)
neuristor_library(learning PUBLIC neuristor::network)
neuristor_library(fixed PUBLIC neuristor::network)
neuristor_library(online PUBLIC neuristor::events neuristor::fixed)
neuristor_library(systemc PUBLIC neuristor::online PkgConfig::systemc)
neuristor_library(cost PUBLIC neuristor::online)
neuristor_library(export PUBLIC neuristor::network)
neuristor_library(store
  PUBLIC neuristor::cost neuristor::learning nlohmann_json::nlohmann_json
  PRIVATE PkgConfig::tomlplusplus)

# SSE4 covers nearly every processor that SSSE3 does, and each target costs compile time.
target_compile_definitions(neuristor_simd PUBLIC HWY_DISABLED_TARGETS=HWY_SSSE3)
# The kernels' loops are short, so their overhead counts.
target_compile_options(neuristor_neuron PRIVATE -funroll-loops)
target_compile_options(neuristor_learning PRIVATE -funroll-loops)
# GCC 12 sees a use after free in Eigen's reallocation, where there is none.
target_compile_options(neuristor_device PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-use-after-free>)
# Debian builds SystemC as C++17, and the library refuses to link unless told so.
target_compile_definitions(neuristor_systemc PUBLIC SC_CPLUSPLUS=201703L)
target_link_options(neuristor_systemc INTERFACE LINKER:--undefined=sc_main)
