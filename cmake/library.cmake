# neuristor_folder(LIBRARY FOLDER [UNITY | TOGETHER names...] [OPTIONS compiler options...])
#
# Compiles every source in FOLDER and below it into the static LIBRARY: a new file needs no entry
# anywhere. The folder's own target is neuristor_FOLDER, with _ for each /. It sees what LIBRARY
# links, so call it after target_link_libraries.
#
# With UNITY its sources are compiled several at a time, since most of the work is in the headers
# that they share. Their private names must then differ. TOGETHER does that for the named sources
# alone, in folders to which users add their own.
option(NEURISTOR_UNITY "Compile several sources at a time" ON)

function(neuristor_folder library folder)
  cmake_parse_arguments(PARSE_ARGV 2 folder "UNITY" "" "TOGETHER;OPTIONS")
  string(REPLACE "/" "_" target neuristor_${folder})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/*.cc)
  list(FILTER sources EXCLUDE REGEX "/lockstep/plugin/")  # It is compiled into each build of the RTL.
  if(NOT sources)
    return()
  endif()

  add_library(${target} OBJECT ${sources})
  target_sources(${library} PRIVATE $<TARGET_OBJECTS:${target}>)
  get_target_property(needs ${library} LINK_LIBRARIES)
  target_link_libraries(${target} PRIVATE ${needs})
  target_compile_options(${target} PRIVATE ${folder_OPTIONS})
  if(folder_TOGETHER AND NEURISTOR_UNITY)
    list(TRANSFORM folder_TOGETHER REPLACE ".+" "${folder}/\\0.cc")
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    set_source_files_properties(${folder_TOGETHER} PROPERTIES UNITY_GROUP bundled)
  endif()
  if(NOT (folder_UNITY AND NEURISTOR_UNITY))
    return()
  endif()

  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 24)
  # A Highway kernel includes itself once for each instruction set.
  foreach(source IN LISTS sources)
    file(STRINGS ${source} kernel REGEX "^#define HWY_TARGET_INCLUDE")
    if(kernel)
      set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    endif()
  endforeach()
endfunction()
