cmake_minimum_required(VERSION 3.25)
project(hart_consumer LANGUAGES CXX)

include(FetchContent)
FetchContent_Declare(hart GIT_REPOSITORY ${HART_URL} GIT_TAG ${HART_COMMIT})
FetchContent_MakeAvailable(hart)

add_executable(first_reading ${hart_SOURCE_DIR}/examples/first_reading.cpp)
target_link_libraries(first_reading PRIVATE hart::sim)
