#pragma once

#include <exadevs/ddml/detail/native.hpp>

// Each makes a block from a component of a model file.
namespace exadevs::blocks::detail::make {

using Maker = ddml::NativeAtomic(const ddml::Configuration&);

Maker constant_generator, function_generator, table_generator, random_number_generator,
    random_delay_generator, single_fire, bulk_generator;
Maker simple_queue, queue, queue_tracker, retain, advance;
Maker table_collector, collector, estimate_collector, counter;
Maker adder, multiplier, equation, differentiator, integrator, random;
Maker file_writer, file_reader, listener, sound;
Maker transformer, lookup_table, pack, unpack;
Maker finish, halt, choose_input, choose_output, pick, guard, gate, timer, delayer, sync;

/// The severity is the code of RFC 5424.
ddml::NativeAtomic logger(const ddml::Configuration& given, std::size_t severity);

}  // namespace exadevs::blocks::detail::make
