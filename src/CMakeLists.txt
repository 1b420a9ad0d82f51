hart_add_library(model FOLDERS model DEPENDS Boost::headers fmt::fmt)
hart_add_library(transport FOLDERS transport DEPENDS hart::model Threads::Threads)
hart_add_library(core FOLDERS frame link commands DEPENDS hart::model)
hart_add_library(hart FOLDERS master DEPENDS hart::core hart::transport)

hart_add_device(general_monitors DEPENDS hart::hart)
hart_add_device(fl4000h DEPENDS hart::general_monitors)
hart_add_device(excalibur_7000 DEPENDS hart::hart)
hart_add_device(observer_i DEPENDS hart::general_monitors)
set(devices ${PROJECT_SOURCE_DIR}/devices)
get_property(instruments DIRECTORY PROPERTY HART_DEVICES)
hart_add_device(devices FOLDER ${devices} DEPENDS hart::hart ${instruments})

file(GLOB simulators CONFIGURE_DEPENDS ${devices}/*/sim)
hart_add_library(sim FOLDERS sim ${simulators} DEPENDS hart::devices)

if(HART_BUILD_CLI)
  add_subdirectory(cli)
endif()
