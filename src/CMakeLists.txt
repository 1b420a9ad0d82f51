hart_add_library(model FOLDERS model DEPENDS Boost::headers fmt::fmt)
