#pragma once

// The usual headers. A program that never uses Asio compiles faster with <hart/client.hpp> alone.
#include <hart/client.hpp>
#include <hart/commands/common_practice.hpp>
#include <hart/commands/generic.hpp>
#include <hart/commands/procedures.hpp>
#include <hart/commands/response_codes.hpp>
#include <hart/master.hpp>
