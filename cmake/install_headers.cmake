# Run at installation: copies the library's headers to include/neuristor. In the checkout they name one
# another from its root, which means nothing there.
file(GLOB_RECURSE headers RELATIVE ${model} ${model}/*.h)
list(FILTER headers EXCLUDE REGEX "^golden/")
foreach(header IN LISTS headers)
  file(READ ${model}/${header} text)
  string(REPLACE "\"model/" "\"neuristor/model/" text "${text}")
  string(REGEX REPLACE "^model/public/neuristor/" "" name model/${header})
  set(path "${CMAKE_INSTALL_PREFIX}/${include_folder}/neuristor/${name}")
  file(WRITE "$ENV{DESTDIR}${path}" "${text}")
  list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${path}")
endforeach()
