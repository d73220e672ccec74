#pragma once

// All building blocks; docs/blocks.md says what each does.
#include <exadevs/blocks/collectors.hpp>
#include <exadevs/blocks/generators.hpp>
#include <exadevs/blocks/io.hpp>
#include <exadevs/blocks/mathematics.hpp>
#include <exadevs/blocks/queues.hpp>
#include <exadevs/blocks/routing.hpp>
#include <exadevs/blocks/transforming.hpp>
