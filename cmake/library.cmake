# neuristor_library(FOLDER [UNITY] [PUBLIC targets...] [PRIVATE targets...])
#
# Makes FOLDER the target neuristor::FOLDER, whose headers are "neuristor/FOLDER/name.h". Each target
# has an include root of its own, so a header can be included only where its target is linked.
# Every source in the folder belongs to it: a new file needs no entry anywhere.
#
# With UNITY its sources are compiled several at a time, since most of the work is in the headers
# that they share. Their private names must then differ.
option(NEURISTOR_UNITY "Compile several sources at a time" ON)

function(neuristor_library folder)
  cmake_parse_arguments(PARSE_ARGV 1 link "UNITY" "" "PUBLIC;PRIVATE")
  set(source_dir ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  set(include_root ${PROJECT_BINARY_DIR}/include/${folder})
  file(MAKE_DIRECTORY ${include_root}/neuristor)
  file(CREATE_LINK ${source_dir} ${include_root}/neuristor/${folder} SYMBOLIC)
  file(GLOB sources CONFIGURE_DEPENDS ${source_dir}/*.cc)

  add_library(neuristor_${folder} STATIC ${sources})
  add_library(neuristor::${folder} ALIAS neuristor_${folder})
  target_include_directories(neuristor_${folder} PUBLIC $<BUILD_INTERFACE:${include_root}>)
  target_link_libraries(neuristor_${folder} PUBLIC ${link_PUBLIC} PRIVATE ${link_PRIVATE})
  if(NOT (link_UNITY AND NEURISTOR_UNITY))
    return()
  endif()

  set_target_properties(neuristor_${folder} PROPERTIES UNITY_BUILD ON)
  # A Highway kernel includes itself once for each instruction set.
  foreach(source IN LISTS sources)
    file(STRINGS ${source} kernel REGEX "^#define HWY_TARGET_INCLUDE")
    if(kernel)
      set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    endif()
  endforeach()
endfunction()
