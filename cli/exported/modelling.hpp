#pragma once

#include <exadevs/cli/exported/functions.hpp>
#include <exadevs/cli/main.hpp>
#include <exadevs/core/modelling.hpp>
#include <exadevs/time/irrational.hpp>

// All that a program from `exadevs export` needs, but for the building blocks.
namespace exadevs::exported {

// Atomic models

inline void require(bool condition, const char* failure) {
  if (!condition) throw ddml::ValueError(failure);
}

/// A duration. A real needs the resolution, and is rounded to it.
Time to_time(const Value& value, const std::optional<Time>& resolution = {});
/// The size of an array, or a position in one.
std::size_t to_index(const Value& value);
std::int64_t to_integer(const Value& value);
/// For the summary.
Result::Figure to_figure(const Value& value);
/// For traces.
void add_field(StateFields& fields, std::string_view name, const Value& value);

// Coupled models

/// Couplings from one element to another. Neighbours are joined into runs, each of which is one
/// `connect_pairwise`, so that a ring or a grid stays small on every rank.
class Pairs {
 public:
  struct Run {
    std::size_t from;
    std::size_t to;
    std::size_t count;
    Time delay;

    template <class Array>
    Array senders(const Array& array) const {
      return array.slice(from, from + count);
    }
    template <class Array>
    Array receivers(const Array& array) const {
      return array.slice(to, to + count);
    }
  };

  void add(const Value& from, const Value& to, const Time& delay = {});
  auto begin() const { return runs_.begin(); }
  auto end() const { return runs_.end(); }

 private:
  std::vector<Run> runs_;
};

// The command line. A domain is written as in a file: "integer", or "['open', 'shut']".

namespace detail {

std::function<Value(const InputText&)> message_parser(const std::string& port,
                                                      const std::string& domain);

}  // namespace detail

/// An input of the top model, which reads the values of --input as a file's does.
template <class T>
Input<T> top_input(const std::string& name, const std::string& domain) {
  return {name, [parse = detail::message_parser(name, domain)](const InputText& cell) {
            return as<T>(parse(cell));
          }};
}

/// The NAME=VALUE of a command line, read as those for a file are.
class Given {
 public:
  Given(const Arguments& arguments, const std::vector<Parameter>& parameters)
      : arguments_(arguments), parameters_(parameters) {}

  /// False if it has its default.
  bool has(const std::string& name) const;
  template <class T>
  T get(const std::string& name, const std::string& domain = "any") const {
    try {
      return as<T>(read(name, domain));
    } catch (const ddml::ValueError& error) {
      arguments_.refuse(name, error.what());
    }
  }

 private:
  Value read(const std::string& name, const std::string& domain) const;

  const Arguments& arguments_;
  const std::vector<Parameter>& parameters_;
};

}  // namespace exadevs::exported
