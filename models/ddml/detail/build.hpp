#pragma once

#include <exadevs/core/model.hpp>
#include <exadevs/ddml/detail/program.hpp>

#include <functional>
#include <memory>

namespace exadevs::ddml {

struct BuiltModel {
  Model model;
  std::size_t atomics;
};

/// Sees the parameters of atomic components; of an array, those of its first and last element.
using AtomicVisitor = std::function<void(const Type&, const std::vector<Value>& parameters)>;

/// The main type of a program without errors, with these parameters. Throws Fault.
BuiltModel build(const std::shared_ptr<const Program>& program,
                 const std::vector<Value>& parameters, const AtomicVisitor& visit = {});

}  // namespace exadevs::ddml
