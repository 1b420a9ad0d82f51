# `cpack` in the build tree makes the Debian package: hartctl, the libraries and their headers.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME libhart)
set(CPACK_PACKAGE_CONTACT "The libhart maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "hartctl finds, reads and sets up HART and Modbus instruments.\nThe C++20 libraries do the same in your own program.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Only programs that are built against it need these, and they need the Boost that built it.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "libboost${Boost_VERSION_MAJOR}.${Boost_VERSION_MINOR}-dev, libfmt-dev, libasound2-dev, libssl-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libsndfile1-dev, libpcap-dev, libmosquitto-dev")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)

install(FILES LICENSE RENAME copyright DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/libhart)
include(CPack)
