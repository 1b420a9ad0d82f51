include(${PROJECT_SOURCE_DIR}/cmake/instruments.cmake)

hart_add_device(general_monitors DEPENDS hart::hart)

# The one list of instruments. `all_plugins()` and the simulator's catalogue follow from it.
hart_add_instrument(fl4000h NAME fl4000h TYPE 0xDF80 DETECTOR USES hart::general_monitors)
hart_add_instrument(excalibur_7000 NAME excalibur-7000 TYPE 0x5CC8)
hart_add_instrument(observer_i NAME observer-i TYPE 0xDF96 DETECTOR USES hart::general_monitors)
hart_add_instrument(xgardiq NAME xgardiq TYPE 0xE0FC DETECTOR)
hart_add_instrument(ultima_opir5 NAME ultima-opir-5 MODBUS)

hart_list_instruments()
