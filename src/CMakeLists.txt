hart_add_library(model FOLDERS model DEPENDS Boost::headers fmt::fmt)
hart_add_library(transport FOLDERS transport DEPENDS hart::model Threads::Threads)
hart_add_library(core FOLDERS frame link commands DEPENDS hart::model)
hart_add_library(hart FOLDERS master DEPENDS hart::core hart::transport)
hart_add_library(sim FOLDERS sim DEPENDS hart::hart)

if(HART_BUILD_CLI)
  add_subdirectory(cli)
endif()
