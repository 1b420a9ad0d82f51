hart_add_library(mqtt COLD FOLDERS . DEPENDS hart::plant)
hart_use_optional(hart_mqtt Mosquitto mosquitto.h mosquitto FOLDER . PKG_CONFIG libmosquitto)
