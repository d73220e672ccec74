#pragma once

#include <exadevs/core/model.hpp>
#include <exadevs/time/time.hpp>

#include <cstdint>

// Three of the examples, written directly in C++. Paths, outputs, results and draws are the same.
namespace exadevs::test {

Model ring_twin(std::int64_t size, std::int64_t spacing);
Model gpt_twin(const Time& period, const Time& service, const Time& window);
Model checkout_twin(std::int64_t tills, std::int64_t customers);

}  // namespace exadevs::test
