#include <exadevs/core/detail/value_type_of.hpp>

#include <boost/container/small_vector.hpp>
#include <boost/serialization/string.hpp>
#include <gtest/gtest.h>

#include <deque>
#include <list>
#include <locale>
#include <map>
#include <set>
#include <unordered_map>
#include <unordered_set>

// Serialising and printing every shape of state and message.
namespace exadevs::detail {
namespace {

template <class T>
std::string bytes_of(const T& value, bool canonical = false) {
  Writer out(canonical);
  encode(out, value);
  return std::string(out.view());
}

template <class T>
std::string text_of(const T& value) {
  std::string text;
  state_type<T>.print(text, &value);
  return text;
}

template <class T>
void load(const std::string& bytes, T& value) {
  static_assert(serializable<T>());
  Reader in(bytes);
  decode(in, value);
  EXPECT_TRUE(in.empty());
}

template <class T>
T copied(const T& value, bool canonical = false) {
  T copy{};
  load(bytes_of(value, canonical), copy);
  return copy;
}

void expect_all(const std::vector<std::string>& texts, const std::string& expected) {
  for (const std::string& text : texts) EXPECT_EQ(text, expected);
}

/// The value, and what is loaded from its plain and its canonical bytes, all print as `text`.
template <Shape shape, class T>
void expect(const T& value, const std::string& text) {
  static_assert(shape_of<T>() == shape);
  expect_all({text_of(value), text_of(copied(value)), text_of(copied(value, true))}, text);
}

enum class Colour : std::uint8_t { red, green = 200 };
enum Level : std::uint8_t { low, high = 65 };
enum class Mood { calm, cross };
std::ostream& operator<<(std::ostream& out, Mood mood) {
  return out << (mood == Mood::calm ? "calm" : "cross");
}

struct Empty {};
struct Padded {
  char letter;
  double number;
  bool flag;
};
struct Grid {
  int cells[2][2];  // NOLINT(modernize-avoid-c-arrays)
  std::string name;
};
struct Tree {
  int value;
  std::vector<Tree> children;
};
struct Chain {
  int value = 0;
  std::unique_ptr<Chain> next;
};

class Listed {
 public:
  Listed() = default;
  Listed(int count, std::string name) : count_(count), name_(std::move(name)) {}
  auto fields() { return std::tie(count_, name_); }

  int cache = -1;

 private:
  int count_ = 0;
  std::string name_;
};

class Secretive {
 public:
  Secretive() = default;
  Secretive(std::string word, Time time) : word_(std::move(word)), time_(std::move(time)) {}
  friend std::ostream& operator<<(std::ostream& out, const Secretive& value) {
    return out << value.word_ << " at " << value.time_;
  }

 private:
  friend class boost::serialization::access;
  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& word_& time_;
  }

  std::string word_;
  Time time_;
};

struct Foreign {
  int kept = 0;
  const int* skipped = nullptr;
};
template <class Archive>
void serialize(Archive& archive, Foreign& value, unsigned /*version*/) {
  archive& value.kept;
}

class Sealed {
 public:
  explicit Sealed(int value = 0) : value_(value) {}
  int value() const { return value_; }

 private:
  int value_;
};

struct Needy {
  explicit Needy(int given) : value(given) {}
  int value;
};
struct HoldsNeedy {
  int first;
  Needy second;
};

TEST(Shapes, Numbers) {
  expect<Shape::number>(true, "true");
  expect<Shape::number>('x', "x");
  expect<Shape::number>(std::int8_t{-5}, "-5");
  expect<Shape::number>(UINT64_MAX, "18446744073709551615");
  expect<Shape::number>(0.1 + 0.2, "0.30000000000000004");
  expect<Shape::number>(-2.5L, "-2.5");
  expect<Shape::number>(Colour::green, "200");
  expect<Shape::number>(Mood::cross, "cross");
}

TEST(Shapes, Times) {
  expect<Shape::time>(250_ms, "0.25");
  expect<Shape::time>(Time::ratio(-1, 3), "-1/3");
  expect<Shape::time>(Time::infinity(), "inf");
  expect<Shape::time>(8766_h * 1'000'000'000 + 1_fs, "31557600000000000.000000000000001");
  EXPECT_EQ(bytes_of(500_ms, true), bytes_of(Time::ratio(1, 2), true));
  EXPECT_EQ(bytes_of(0_ms, true), bytes_of(Time(), true));
}

TEST(Shapes, Containers) {
  expect<Shape::growable>(std::string("a\0b", 3), std::string("a\0b", 3));
  expect<Shape::growable>(std::vector<int>(), "[]");
  expect<Shape::growable>(std::vector{true, false}, "[true, false]");
  expect<Shape::growable>(std::vector{1.5L, 2.0L}, "[1.5, 2]");
  expect<Shape::growable>(std::deque<std::list<int>>{{1, 2}, {}}, "[[1, 2], []]");
  expect<Shape::growable>(std::set<std::string>{"b", "a"}, "[a, b]");
  expect<Shape::growable>(std::multimap<int, char>{{1, 'z'}, {1, 'a'}}, "[{1, z}, {1, a}]");
  expect<Shape::growable>(std::unordered_map<int, Time>{{1, 2}}, "[{1, 2}]");
  expect<Shape::growable>(boost::container::small_vector<int, 2>{1, 2, 3}, "[1, 2, 3]");
  expect<Shape::array>(std::array<Time, 2>{1, 2_ms}, "[1, 0.002]");
  expect<Shape::array>(std::array<int, 0>{}, "[]");
  expect<Shape::adapter>(std::queue<int>(std::deque{1, 2}), "[1, 2]");
  expect<Shape::adapter>(std::stack<int>(std::deque{1, 2}), "[1, 2]");
  EXPECT_EQ(copied(std::priority_queue(std::less<>(), std::vector{1, 9, 4})).top(), 9);
}

TEST(Shapes, Wrappers) {
  expect<Shape::tuple>(std::tuple(1, std::string("a"), std::pair(2.5, false)),
                       "{1, a, {2.5, false}}");
  expect<Shape::optional>(std::optional<int>(), "none");
  expect<Shape::optional>(std::optional<std::string>("x"), "x");
  expect<Shape::owner>(std::make_shared<const int>(4), "4");
  expect<Shape::owner>(std::unique_ptr<int>(), "none");
  expect<Shape::variant>(std::variant<std::monostate, int, std::string>("v"), "v");
  EXPECT_EQ(copied(std::variant<int, int>(std::in_place_index<1>, 3)).index(), 1U);
}

TEST(Shapes, PlainStructs) {
  expect<Shape::plain>(Empty{}, "{}");
  expect<Shape::plain>(Padded{'a', 0.5, true}, "{a, 0.5, true}");
  expect<Shape::plain>(Grid{{{1, 2}, {3, 4}}, "g"}, "{[[1, 2], [3, 4]], g}");
  expect<Shape::plain>(Tree{1, {{2, {{3, {}}}}}}, "{1, [{2, [{3, []}]}]}");
  expect<Shape::plain>(Chain{1, std::make_unique<Chain>(Chain{2, nullptr})}, "{1, {2, none}}");
  HoldsNeedy target{0, Needy(0)};
  load(bytes_of(HoldsNeedy{1, Needy(2)}), target);
  EXPECT_EQ(target.first * 10 + target.second.value, 12);
}

TEST(Shapes, ClassesThatSayWhatTheyHold) {
  expect<Shape::listed>(Listed(3, "n"), "{3, n}");
  Listed target;
  target.cache = 8;
  load(bytes_of(Listed(3, "n")), target);
  EXPECT_EQ(target.cache, 8);
  expect<Shape::boost>(Secretive("noon", Time::ratio(1, 3)), "noon at 1/3");
  static_assert(shape_of<Foreign>() == Shape::boost);
  EXPECT_EQ(copied(std::vector<Foreign>{{5, &target.cache}}).at(0).kept, 5);
}

TEST(Shapes, OtherTriviallyCopyableClassesGoByTheirBytes) {
  expect<Shape::bytes>(Sealed(3), "<exadevs::detail::Sealed>");
  EXPECT_EQ(copied(Sealed(3)).value(), 3);
  EXPECT_EQ(copied(std::chrono::milliseconds(7)).count(), 7);
}

template <class T>
std::string bytes_over(int filling) {
  T value;
  std::memset(static_cast<void*>(&value), filling, sizeof value);
  value.letter = 'a';
  value.number = 2;
  value.flag = true;
  return bytes_of(value, true);
}

TEST(Shapes, PaddingNeverReachesTheBytes) {
  struct Derived : Padded {};
  struct Long {
    char letter;
    long double number;
    bool flag;
  };
  EXPECT_EQ(bytes_over<Padded>(0), bytes_over<Padded>(0xff));
  EXPECT_EQ(bytes_over<Long>(0), bytes_over<Long>(0xff));
  // A compiler that cannot clear padding must refuse the type instead.
  EXPECT_TRUE(!serializable<Derived>() || bytes_over<Derived>(0) == bytes_over<Derived>(0xff));
}

template <class Container>
void expect_order_kept(Container container) {
  for (int i = 0; i < 200; ++i) container.insert(i * 7919 % 150 * 31);
  for (int i = 0; i < 100; ++i) container.erase(i * 31);
  EXPECT_EQ(text_of(copied(container)), text_of(container));
  const Container rebuilt(container.begin(), container.end());
  EXPECT_EQ(bytes_of(rebuilt, true), bytes_of(container, true));
}

// A model that iterates over a message must not be able to tell whether it crossed ranks.
TEST(Shapes, HashContainersKeepTheirOrderButNotInADigest) {
  expect_order_kept(std::unordered_set<int>());
  expect_order_kept(std::unordered_multiset<int>(1000));
  const std::unordered_multimap<int, int> twins{{1, 1}, {2, 2}, {1, 3}, {1, 4}, {15, 5}};
  EXPECT_EQ(text_of(copied(twins)), text_of(twins));
}

struct Unfinished;
struct Polymorphic {
  virtual ~Polymorphic() = default;
};
struct Borrows {
  int& target;
};
struct Peeks {
  const int& target;
};

template <class T>
void expect_refused(const T& value) {
  EXPECT_TRUE(state_type<T>.encode == nullptr && text_of(value).find("0x") == std::string::npos)
      << state_type<T>.name();
}

TEST(Shapes, WhatHoldsAnAddressIsRefused) {
  int number = 0;
  expect_refused(&number);
  expect_refused(std::vector{std::pair(1, &number)});
  expect_refused(std::string_view("view"));
  expect_refused(std::ref(number));
  expect_refused(std::function<void()>());
  expect_refused([&number] { return number; });
  expect_refused(Borrows{number});
  expect_refused(Peeks{number});
  expect_refused(std::make_shared<Polymorphic>());
  expect_refused(std::shared_ptr<void>());
  expect_refused(std::shared_ptr<Unfinished>());
  expect_refused(std::shared_ptr<int[]>());  // NOLINT(modernize-avoid-c-arrays)
}

TEST(Shapes, DataThatEndsEarlyIsRefused) {
  using Whole = std::tuple<std::string, Time, std::vector<int>>;
  const std::string bytes = bytes_of(Whole("text", 1_ms, {1, 2}));
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    Reader in(std::string_view(bytes).substr(0, size));
    EXPECT_THROW(decoded<Whole>(in), std::runtime_error);
  }
}

TEST(Printing, SmallEnumsAreNumbers) { EXPECT_EQ(text_of(high), "65"); }

struct Amount {
  int value;
  friend std::ostream& operator<<(std::ostream& out, Amount amount) { return out << amount.value; }
};

TEST(Printing, IgnoresTheLocale) {
  struct Grouping : std::numpunct<char> {
    std::string do_grouping() const override { return "\3"; }
  };
  const std::locale before = std::locale::global({std::locale(), new Grouping});
  EXPECT_EQ(text_of(std::pair(1'000'000, Amount{1'000'000})), "{1000000, 1000000}");
  std::locale::global(before);
}

}  // namespace
}  // namespace exadevs::detail
