# The files that the program reads at run time (base/bundled.h). The build tree links to them, and an
# installation has copies.
find_file(NEURISTOR_CHART_JS chart.min.js REQUIRED
  PATHS /usr/share/javascript/chart.js DOC "Chart.js 3 or 4, as one script (Debian: libjs-chart.js)")

set(NEURISTOR_BUILT_SHARE ${PROJECT_BINARY_DIR}/share/neuristor)
set(NEURISTOR_SHARE_DESTINATION share/neuristor)

function(neuristor_share source name)
  cmake_path(GET name PARENT_PATH folder)
  file(MAKE_DIRECTORY ${NEURISTOR_BUILT_SHARE}/${folder})
  file(CREATE_LINK ${source} ${NEURISTOR_BUILT_SHARE}/${name} SYMBOLIC)
  file(REAL_PATH ${source} source)
  if(IS_DIRECTORY ${source})
    install(DIRECTORY ${source}/ DESTINATION ${NEURISTOR_SHARE_DESTINATION}/${name} COMPONENT program)
  else()
    install(FILES ${source} DESTINATION ${NEURISTOR_SHARE_DESTINATION} RENAME ${name} COMPONENT program)
  endif()
endfunction()

neuristor_share(${NEURISTOR_CHART_JS} chart.min.js)
foreach(name IN ITEMS
    integration model/cost/cells.txt model/cost/quick_fit.txt model/cost/technology.toml
    model/device/presets model/golden/core_ports.h rtl sim/eda/gates/neuristor_ram.sv
    sim/experiments sim/report/page sim/eda/lockstep/neuristor_tb.sv.in sim/eda/lockstep/plugin sim/eda/lockstep/rtl_plugin.h)
  neuristor_share(${PROJECT_SOURCE_DIR}/${name} ${name})
endforeach()
