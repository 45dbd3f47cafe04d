neuristor_library(base UNITY PUBLIC fmt::fmt PRIVATE PkgConfig::utf8proc Threads::Threads ZLIB::ZLIB)
neuristor_library(simd PUBLIC neuristor::base hwy::hwy)
neuristor_library(data UNITY PUBLIC neuristor::base Eigen3::Eigen
  PRIVATE LibArchive::LibArchive PkgConfig::libpng PkgConfig::pugixml PkgConfig::turbojpeg ZLIB::ZLIB)
neuristor_library(hdf5 UNITY PUBLIC neuristor::data PRIVATE PkgConfig::hdf5 PkgConfig::liblzf)
neuristor_library(events UNITY PUBLIC neuristor::hdf5
  PRIVATE PkgConfig::flatbuffers PkgConfig::liblz4 PkgConfig::libzstd PkgConfig::pugixml)
neuristor_library(device PUBLIC neuristor::base PRIVATE Eigen3::Eigen)
# Nothing refers to a registered model, so without WHOLE_ARCHIVE the linker would drop it.
neuristor_library(crossbar UNITY
  PUBLIC "$<LINK_LIBRARY:WHOLE_ARCHIVE,neuristor::device>" neuristor::core_spec neuristor::simd
    Eigen3::Eigen)
neuristor_library(neuron PUBLIC neuristor::simd PRIVATE Eigen3::Eigen)
neuristor_library(network UNITY
  PUBLIC "$<LINK_LIBRARY:WHOLE_ARCHIVE,neuristor::neuron>" neuristor::crossbar neuristor::data)
neuristor_library(spiking UNITY PUBLIC neuristor::network)
neuristor_library(rules PUBLIC neuristor::spiking)
neuristor_library(learning UNITY PUBLIC neuristor::network)
neuristor_library(fixed UNITY PUBLIC neuristor::network)
neuristor_library(online UNITY PUBLIC neuristor::events neuristor::fixed)
neuristor_library(graph UNITY PUBLIC neuristor::fixed)
neuristor_library(nir UNITY PUBLIC neuristor::graph neuristor::hdf5)
neuristor_library(systemc UNITY PUBLIC neuristor::online PkgConfig::systemc)
neuristor_library(cost UNITY PUBLIC neuristor::graph neuristor::online)
neuristor_library(export UNITY PUBLIC neuristor::network)
neuristor_library(store UNITY
  PUBLIC "$<LINK_LIBRARY:WHOLE_ARCHIVE,neuristor::rules>" neuristor::cost neuristor::learning
    nlohmann_json::nlohmann_json
  PRIVATE PkgConfig::tomlplusplus)

# All but the golden model, so that a project which links them needs no SystemC.
set(NEURISTOR_INSTALLED_FOLDERS base cost crossbar data device events export fixed graph hdf5
  learning network neuron nir online rules simd spiking store PARENT_SCOPE)

target_compile_definitions(neuristor_base PRIVATE NEURISTOR_BUILT_SHARE="${NEURISTOR_BUILT_SHARE}"
  NEURISTOR_INSTALLED_SHARE="${CMAKE_INSTALL_PREFIX}/${NEURISTOR_SHARE_DESTINATION}")

# SSE4 covers nearly every processor that SSSE3 does, and each target costs compile time.
target_compile_definitions(neuristor_simd PUBLIC HWY_DISABLED_TARGETS=HWY_SSSE3)
# The kernels' loops are short, so their overhead counts.
target_compile_options(neuristor_neuron PRIVATE -funroll-loops)
target_compile_options(neuristor_learning PRIVATE -funroll-loops)
# Their inner loops are plain C++, which is worth vectorising and inlining.
foreach(folder IN ITEMS online rules spiking systemc)
  target_compile_options(neuristor_${folder} PRIVATE $<$<CONFIG:Release>:-O3> -fno-trapping-math)
endforeach()
# GCC 12 sees a use after free in Eigen's reallocation, where there is none.
foreach(folder IN ITEMS device graph nir spiking rules store)
  target_compile_options(neuristor_${folder} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-use-after-free>)
endforeach()
# Bundles of ports are copied in every cycle, and GCC's own way to do so is slow to start.
check_cxx_compiler_flag(-mstringop-strategy=libcall NEURISTOR_HAS_STRINGOP_STRATEGY)
if(NEURISTOR_HAS_STRINGOP_STRATEGY)
  target_compile_options(neuristor_systemc PUBLIC -mstringop-strategy=libcall)
endif()
# Debian builds SystemC as C++17, and the library refuses to link unless told so.
target_compile_definitions(neuristor_systemc PUBLIC SC_CPLUSPLUS=201703L)
target_link_options(neuristor_systemc INTERFACE LINKER:--undefined=sc_main)
