#pragma once

#include <hart/frame/encoder.hpp>
#include <hart/sim/instrument.hpp>

#include <memory>
#include <optional>
#include <vector>

/// How frames and instruments meet, with or without a wire between them.
namespace hart::sim::detail {

using instruments = std::vector<std::unique_ptr<instrument>>;

bool is_broadcast(const frame_view& request);

bool is_addressed(const instrument& device, const frame_view& request);

/// Has `device` carry out a request that is addressed to it.
std::optional<reply> ask(instrument& device, const frame_view& request, time_point now);

/// The reply as it goes on the wire, from the address that was asked.
bytes reply_frame(const instrument& device, const frame_view& request, const reply& content);

/// A loop has room for one bursting device: the first. Null if there is none.
instrument* burster_among(const instruments& devices);

/// Takes a turn to burst. If a message is due, returns its frame and changes `named` to the master
/// for the next one.
std::optional<bytes> burst_frame(instrument& device, master_role& named, time_point now);

}  // namespace hart::sim::detail
