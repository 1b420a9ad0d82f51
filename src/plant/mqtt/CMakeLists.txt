hart_add_library(mqtt FOLDERS . DEPENDS hart::plant)
hart_use_optional(hart_mqtt Mosquitto mosquitto.h mosquitto FOLDER . PKG_CONFIG libmosquitto)
hart_compile_as_one(hart_mqtt)
