# Installation, and the Debian package. A wheel takes only the component "program".
include(CMakePackageConfigHelpers)

install(TARGETS neuristor RUNTIME DESTINATION bin COMPONENT program)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT program)
install(FILES /usr/share/doc/libjs-chart.js/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR}
  RENAME chart.js-copyright OPTIONAL COMPONENT program)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT library)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT library)

set_target_properties(neuristor_library PROPERTIES EXPORT_NAME neuristor)
install(TARGETS neuristor_library neuristor_model neuristor_settings EXPORT neuristor
  ARCHIVE COMPONENT library)
install(CODE "set(model [[${PROJECT_SOURCE_DIR}/model]])
set(include_folder [[${CMAKE_INSTALL_INCLUDEDIR}]])
include([[${PROJECT_SOURCE_DIR}/cmake/install_headers.cmake]])" COMPONENT library)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/neuristor)
write_basic_package_version_file(neuristor-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT neuristor NAMESPACE neuristor:: FILE neuristor-targets.cmake
  DESTINATION ${config_folder} COMPONENT library)
install(FILES cmake/dependencies.cmake cmake/neuristor-config.cmake
  ${PROJECT_BINARY_DIR}/neuristor-config-version.cmake DESTINATION ${config_folder} COMPONENT library)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Neuristor project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Lockstep compiles the RTL, the cost synthesizes it, and quickstart learns Fashion-MNIST.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "dataset-fashion-mnist, g++, make, opensta, verilator (>= 5), yosys")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "openmpi-bin, cmake, pkg-config, libarchive-dev, libeigen3-dev, \
libflatbuffers-dev, libfmt-dev, libhdf5-dev, libhwy-dev, liblz4-dev, liblzf-dev, libpng-dev, \
libpugixml-dev, libtomlplusplus-dev, libturbojpeg0-dev, libutf8proc-dev, libzstd-dev, \
libmatio-dev, libsndfile1-dev, nlohmann-json3-dev, zlib1g-dev")
include(CPack)
