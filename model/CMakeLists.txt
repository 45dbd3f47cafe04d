# What every source of the project is compiled with.
add_library(neuristor_settings INTERFACE)
target_include_directories(neuristor_settings INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR};${CMAKE_CURRENT_SOURCE_DIR}/public>"
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(neuristor_settings INTERFACE cxx_std_20)
target_link_libraries(neuristor_settings INTERFACE
  Eigen3::Eigen fmt::fmt hwy::hwy nlohmann_json::nlohmann_json)
# Work is shared among threads in one place (base/parallel.h), in a way that keeps results the same.
# Matrices start on a cache line, or every AVX-512 load from them would touch two. SSE4 covers nearly
# every processor that SSSE3 does, and each target costs compile time.
target_compile_definitions(neuristor_settings INTERFACE EIGEN_DONT_PARALLELIZE
  EIGEN_MAX_ALIGN_BYTES=64 EIGEN_MAX_STATIC_ALIGN_BYTES=64 HWY_DISABLED_TARGETS=HWY_SSSE3)

# All but the golden model, so that a project which links it needs no SystemC.
add_library(neuristor_model STATIC)
target_link_libraries(neuristor_model PUBLIC neuristor_settings
  PRIVATE LibArchive::LibArchive PkgConfig::flatbuffers PkgConfig::hdf5 PkgConfig::liblz4
    PkgConfig::liblzf PkgConfig::libpng PkgConfig::libzstd PkgConfig::matio PkgConfig::pugixml
    PkgConfig::sndfile PkgConfig::tomlplusplus PkgConfig::turbojpeg PkgConfig::utf8proc
    Threads::Threads ZLIB::ZLIB)
# Nothing refers to a registered model, so without WHOLE_ARCHIVE the linker would drop it.
add_library(neuristor_library INTERFACE)
target_link_libraries(neuristor_library INTERFACE
  "$<LINK_LIBRARY:WHOLE_ARCHIVE,$<TARGET_NAME:neuristor_model>>")

# Inner loops in plain C++ are worth vectorising and inlining.
set(plain_loops $<$<CONFIG:Release>:-O3> -fno-trapping-math)

foreach(folder IN ITEMS backend/fixed backend/lanes backend/nodes base crossbar data events ir
    measure)
  neuristor_folder(neuristor_model ${folder} UNITY)
endforeach()
# These run once in a command, and optimising them fully would take longer than it ever saves.
foreach(folder IN ITEMS cost export frontend hdf5 store)
  neuristor_folder(neuristor_model ${folder} UNITY OPTIONS -O1)
endforeach()
foreach(folder IN ITEMS backend/spiking backend/threshold learning/local learning/triggered)
  neuristor_folder(neuristor_model ${folder} UNITY OPTIONS ${plain_loops})
endforeach()
neuristor_folder(neuristor_model backend/sequence UNITY)
neuristor_folder(neuristor_model simd)
neuristor_folder(neuristor_model device
  TOGETHER cell device direct_device messaris relaxation stepped_device table_device)
# The kernels' loops are short, so their overhead counts.
neuristor_folder(neuristor_model neuron OPTIONS -funroll-loops
  TOGETHER alpha_synapse izhikevich lif mif static_neurons tempotron_neuron)
neuristor_folder(neuristor_model learning/gradient UNITY OPTIONS -funroll-loops)
neuristor_folder(neuristor_model learning/rules OPTIONS ${plain_loops}
  TOGETHER backprop drtp neuropack stdp tempotron)
# Where the first release's manual had users put their own rules.
neuristor_folder(neuristor_model rules OPTIONS ${plain_loops})

target_compile_definitions(neuristor_base PRIVATE NEURISTOR_BUILT_SHARE="${NEURISTOR_BUILT_SHARE}"
  NEURISTOR_INSTALLED_SHARE="${CMAKE_INSTALL_PREFIX}/${NEURISTOR_SHARE_DESTINATION}")

add_library(neuristor_systemc INTERFACE)
target_link_libraries(neuristor_systemc INTERFACE PkgConfig::systemc)
# Bundles of ports are copied in every cycle, and GCC's own way to do so is slow to start.
check_cxx_compiler_flag(-mstringop-strategy=libcall NEURISTOR_HAS_STRINGOP_STRATEGY)
if(NEURISTOR_HAS_STRINGOP_STRATEGY)
  target_compile_options(neuristor_systemc INTERFACE -mstringop-strategy=libcall)
endif()
# Debian builds SystemC as C++17, and the library refuses to link unless told so.
target_compile_definitions(neuristor_systemc INTERFACE SC_CPLUSPLUS=201703L)

add_library(neuristor_golden_model STATIC)
target_link_libraries(neuristor_golden_model PUBLIC neuristor_library neuristor_systemc)
neuristor_folder(neuristor_golden_model golden UNITY OPTIONS ${plain_loops})
