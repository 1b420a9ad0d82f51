cmake_minimum_required(VERSION 3.25)
project(hart_consumer LANGUAGES CXX)

include(FetchContent)
FetchContent_Declare(hart GIT_REPOSITORY ${HART_URL} GIT_TAG ${HART_COMMIT})
FetchContent_MakeAvailable(hart)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_subdirectory(${hart_SOURCE_DIR}/examples examples)
